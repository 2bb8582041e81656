// A rotating condensate, and splitting in alternating directions for it: Bao and Wang, "An
// efficient and spectrally accurate numerical method for computing dynamics of rotating
// Bose–Einstein condensates".

#include <array>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "fft.hpp"
#include "peer.hpp"
#include "periodic_box.hpp"
#include "schemes.hpp"

namespace ahat::peers {
namespace {

/// L = −i (X + Y), with X = kx²/2 + Ω y kx and Y = ky²/2 − Ω x ky. A transform along its own axis
/// makes each diagonal, and none makes their sum so.
class RotatingBox final : public Schroedinger {
 public:
  RotatingBox(const PeriodicSchroedinger& problem, double rotation)
      : axes_(problem.axes), rotation_(rotation) {
    banded = false;
    end = problem.end;
    coupling = problem.coupling;
    potential = sample(axes_, problem.potential);
    u = modes_ = part_ = Reals(2 * potential.size());
    for (int axis = 0; axis < 2; ++axis) {
      forward_[axis] = plan(axis, u, modes_, FFTW_FORWARD);
      backward_[axis] = plan(axis, modes_, u, FFTW_BACKWARD);
    }
    u = sample(axes_, problem.initial);
  }

  /// The eigenvalues of X or Y.
  Reals energies(int axis) const {
    const Axis& along = axes_[axis];
    const Axis& across = axes_[1 - axis];
    Reals values(potential.size());
    for (int mode = 0; mode < along.points; ++mode) {
      const int signed_mode = 2 * mode <= along.points ? mode : mode - along.points;
      const double k = 2 * std::numbers::pi * signed_mode / (along.to - along.from);
      const double slope = 2 * mode == along.points ? 0 : (axis == 0 ? k : -k) * rotation_;
      for (int j = 0; j < across.points; ++j) {
        const double position = across.from + j * (across.to - across.from) / across.points;
        values[axis == 0 ? mode * across.points + j : j * along.points + mode] =
            k * k / 2 + slope * position;
      }
    }
    return values;
  }

  /// What multiplies the modes along an axis: exp(−i time energies), over the number of points.
  Reals flow(int axis, const Reals& energies, double time) const {
    return drift_factors(energies, -time, 1.0 / axes_[axis].points);
  }

  /// out = in, with its modes along an axis multiplied by the factors.
  void filter(int axis, const Reals& factors, Out in, Out out) {
    fftw_execute_dft(forward_[axis].get(), as_fftw(in), as_fftw(modes_.data()));
    multiply(length(potential), factors.data(), modes_.data(), modes_.data());
    fftw_execute_dft(backward_[axis].get(), as_fftw(modes_.data()), as_fftw(out));
  }

  void enter() override {
    for (int axis = 0; axis < 2; ++axis) {
      for (const double energy : energies(axis)) {
        generators_[axis].insert(generators_[axis].end(), {0, -energy / axes_[axis].points});
      }
    }
  }

  void rhs(In y, Out f) override {
    pointwise(y, f);
    for (int axis = 0; axis < 2; ++axis) {
      std::copy_n(y, part_.size(), part_.data());
      filter(axis, generators_[axis], part_.data(), part_.data());
      SIMD_FOR(j, length(part_)) f[j] += part_[j];
    }
  }

  Reals eigenvalues() const override { refuse(); }
  void forward(Out, Out) override { refuse(); }
  void linear(In, Out) override { refuse(); }
  void factor(double, In) override { refuse(); }
  void solve(In, Out) override { refuse(); }

 private:
  [[noreturn]] static void refuse() {
    throw std::invalid_argument("only explicit methods and alternating directions take rotation");
  }

  Plan plan(int axis, Reals& in, Reals& out, int sign) const {
    const int stride = axis == 0 ? axes_[1].points : 1;
    const int distance = axis == 0 ? 1 : axes_[1].points;
    return Plan(fftw_plan_many_dft(1, &axes_[axis].points, axes_[1 - axis].points,
                                   as_fftw(in.data()), nullptr, stride, distance,
                                   as_fftw(out.data()), nullptr, stride, distance, sign,
                                   FFTW_MEASURE | FFTW_DESTROY_INPUT));
  }

  std::vector<Axis> axes_;
  double rotation_;
  Reals modes_;
  Reals part_;
  std::array<Reals, 2> generators_;
  std::array<Plan, 2> forward_;
  std::array<Plan, 2> backward_;
};

/// A scheme for two parts is a composition of a first-order method and its adjoint, with weights α,
/// and that has the same order for three parts. Each drift becomes Y(α) X(α + α′) Y(α′), so the
/// faster transform along y is the one that is taken twice.
Cost run_alternating(const Scheme& scheme, Workload& workload, long steps) {
  auto* const box = dynamic_cast<RotatingBox*>(&workload);
  if (box == nullptr) throw std::invalid_argument("this peer is for a rotating workload");
  const Stopwatch stopwatch;
  const std::size_t count = scheme.drift_count;
  const std::vector<double> kicks = palindrome(scheme.kicks, count + 1);
  const std::vector<double> drifts = palindrome(scheme.drifts, count);
  const double h = workload.end / static_cast<double>(steps);

  // The weights are symmetric, so half of the factors serve twice.
  const std::array energies{box->energies(0), box->energies(1)};
  std::vector<Reals> along_x;
  std::vector<Reals> along_y;
  for (double alpha = 0; along_y.size() < count;) {
    const std::size_t k = along_y.size();
    alpha = (k % 2 == 0 ? kicks[k / 2] : drifts[k / 2]) - alpha;
    along_y.push_back(box->flow(1, energies[1], alpha * h));
    if (k % 2 == 0) along_x.push_back(box->flow(0, energies[0], drifts[k / 2] * h));
  }
  Out u = box->u.data();
  const auto mirrored = [](std::size_t k, std::size_t size) { return std::min(k, size - 1 - k); };
  kick(*box, kicks[0] * h);
  for (long step = 1; step <= steps; ++step) {
    for (std::size_t s = 0; s < count; ++s) {
      box->filter(1, along_y[mirrored(2 * s, 2 * count)], u, u);
      box->filter(0, along_x[mirrored(s, count)], u, u);
      box->filter(1, along_y[mirrored(2 * s + 1, 2 * count)], u, u);
      kick(*box, kicks[s + 1] * h * (s + 1 == count && step < steps ? 2 : 1));
    }
  }
  return {stopwatch.seconds(), steps};
}

}  // namespace

std::unique_ptr<Workload> rotating_box(const PeriodicSchroedinger& problem, double rotation) {
  return std::make_unique<RotatingBox>(problem, rotation);
}

/// Nyström's schemes do not have their order here.
Library alternating_directions() {
  Library library{"alternating directions", true, {}};
  for (const Scheme& scheme : schemes()) {
    const std::string name = scheme.name;
    if (name.find("rkn") != std::string::npos) continue;
    library.peers.push_back({"adi-" + name, Parameter::steps, [scheme](Workload& w, double steps) {
                               return run_alternating(scheme, w, std::lround(steps));
                             }});
  }
  return library;
}

}  // namespace ahat::peers
