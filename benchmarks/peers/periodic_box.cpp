#include "periodic_box.hpp"

#include <algorithm>
#include <numbers>
#include <type_traits>
#include <utility>

#include "fft.hpp"

namespace ahat::peers {

template <class Value>
Reals sample(std::vector<Axis> axes, const Field<Value>& field) {
  axes.resize(3, {0, 0, 1});
  const auto at = [&](int d, int j) {
    return axes[d].from + j * (axes[d].to - axes[d].from) / axes[d].points;
  };
  Reals values;
  for (int i = 0; i < axes[0].points; ++i) {
    for (int j = 0; j < axes[1].points; ++j) {
      for (int k = 0; k < axes[2].points; ++k) {
        const Value value = field(at(0, i), at(1, j), at(2, k));
        values.push_back(std::real(value));
        if constexpr (std::is_same_v<Value, Complex>) values.push_back(value.imag());
      }
    }
  }
  return values;
}

template Reals sample(std::vector<Axis>, const Field<double>&);
template Reals sample(std::vector<Axis>, const Field<Complex>&);

namespace {

/// The general peers integrate the Fourier coefficients, so that L and its solve are diagonal and N
/// costs two FFTs. A real field takes FFTW's real transforms, which keep half of the modes.
template <class Equation>
class PeriodicBox : public Equation {
 public:
  /// One for each complex mode of a complex field, and for each part of a mode of a real one.
  Reals eigenvalues() const final {
    Reals sums{0};
    for (const Axis& axis : axes_) {
      const bool halved = real && &axis == &axes_.back();
      const int n = axis.points;
      Reals side(halved ? 2 * (n / 2 + 1) : n);
      for (int j = 0; j < length(side); ++j) {
        const int mode = halved ? j / 2 : std::min(j, n - j);
        side[j] = -square(2 * std::numbers::pi * mode / (axis.to - axis.from));
      }
      sums = outer_sum(sums, side);
    }
    Reals all;
    all.reserve(coefficients_.size() * sums.size());
    for (const double coefficient : coefficients_) {
      for (const double sum : sums) all.push_back(coefficient * sum);
    }
    return all;
  }

  void forward(Out in, Out out) final {
    if constexpr (!real) return fftw_execute_dft(forward_.get(), as_fftw(in), as_fftw(out));
    for (std::size_t c = 0, m = coefficients_.size(); c < m; ++c) {
      fftw_execute_dft_r2c(forward_.get(), in + c * grid_.size() / m,
                           as_fftw(out + c * modes_.size() / m));
    }
  }

  void backward(Out in, Out out) final {
    if constexpr (!real) return fftw_execute_dft(backward_.get(), as_fftw(in), as_fftw(out));
    for (std::size_t c = 0, m = coefficients_.size(); c < m; ++c) {
      fftw_execute_dft_c2r(backward_.get(), as_fftw(in + c * modes_.size() / m),
                           out + c * grid_.size() / m);
    }
  }

  void enter() final {
    eigenvalues_ = eigenvalues();
    grid_ = this->u;
    this->u.resize(modes_.size());
    forward(grid_.data(), this->u.data());
  }

  void leave() final {
    to_grid(this->u.data(), this->u.data());
    this->u.resize(grid_.size());
  }

  void rhs(In y, Out f) final {
    nonlinear(y, f);
    apply_linear<true>(y, f);
  }

  void linear(In y, Out f) final { apply_linear<false>(y, f); }

  void nonlinear(In y, Out f) final {
    to_grid(y, grid_.data());
    this->pointwise(grid_.data(), grid_.data());
    forward(grid_.data(), f);
  }

  void linearise(In y) final {
    base_.resize(grid_.size());
    to_grid(y, base_.data());
  }

  void jacobian_times(In, In v, Out product) final {
    to_grid(v, grid_.data());
    differentiate(base_.data(), grid_.data());
    forward(grid_.data(), product);
    apply_linear<true>(v, product);
  }

 protected:
  /// L is a coefficient times Δ for each real field, or one times iΔ for a complex field.
  PeriodicBox(std::vector<Axis> axes, std::vector<double> coefficients, const Reals& initial,
              double end)
      : axes_(std::move(axes)), coefficients_(std::move(coefficients)), grid_(initial.size()) {
    std::vector<int> shape(axes_.size());
    std::ranges::transform(axes_, shape.begin(), &Axis::points);
    const long fields = std::ssize(coefficients_);
    const long points = length(grid_) / (real ? fields : 2);
    modes_.resize(real ? fields * points / shape.back() * 2 * (shape.back() / 2 + 1) : 2 * points);
    plan(shape);
    this->banded = false;
    this->end = end;
    this->scale = 1 / static_cast<double>(points);
    this->u = initial;
  }

  /// d ← N′(base) d, on the grid.
  virtual void differentiate(In base, Out d) const = 0;

  Reals eigenvalues_;
  Reals resolvent_;

 private:
  static constexpr bool real = !std::is_same_v<Equation, Schroedinger>;

  void plan(const std::vector<int>& shape) {
    constexpr unsigned flags = FFTW_MEASURE | FFTW_DESTROY_INPUT;
    const auto rank = static_cast<int>(shape.size());
    Out grid = grid_.data();
    fftw_complex* const modes = as_fftw(modes_.data());
    if constexpr (real) {
      forward_.reset(fftw_plan_dft_r2c(rank, shape.data(), grid, modes, flags));
      backward_.reset(fftw_plan_dft_c2r(rank, shape.data(), modes, grid, flags));
    } else {
      forward_.reset(fftw_plan_dft(rank, shape.data(), as_fftw(grid), modes, FFTW_FORWARD, flags));
      backward_.reset(
          fftw_plan_dft(rank, shape.data(), modes, as_fftw(grid), FFTW_BACKWARD, flags));
    }
  }

  void to_grid(In y, Out values) {
    Out modes = modes_.data();
    const double s = this->scale;
    SIMD_FOR(j, length(modes_)) modes[j] = s * y[j];
    backward(modes, values);
  }

  /// f = L y, or f += L y.
  template <bool add>
  void apply_linear(In y, Out f) const {
    In lambda = eigenvalues_.data();
    SIMD_FOR(j, length(eigenvalues_)) {
      if constexpr (real) {
        f[j] = (add ? f[j] : 0) + lambda[j] * y[j];
      } else {
        f[2 * j] = (add ? f[2 * j] : 0) - lambda[j] * y[2 * j + 1];
        f[2 * j + 1] = (add ? f[2 * j + 1] : 0) + lambda[j] * y[2 * j];
      }
    }
  }

  std::vector<Axis> axes_;
  std::vector<double> coefficients_;
  Reals grid_;
  Reals modes_;
  Reals base_;
  Plan forward_;
  Plan backward_;
};

class SchroedingerBox final : public PeriodicBox<Schroedinger> {
 public:
  explicit SchroedingerBox(const PeriodicSchroedinger& problem)
      : PeriodicBox(problem.axes, {0.5}, sample(problem.axes, problem.initial), problem.end) {
    coupling = problem.coupling;
    potential = sample(problem.axes, problem.potential);
  }

  void factor(double gamma, In) override {
    resolvent_.resize(2 * eigenvalues_.size());
    SIMD_FOR(j, length(eigenvalues_)) {
      const double z = gamma * eigenvalues_[j], r = 1 / (1 + z * z);
      resolvent_[2 * j] = r;
      resolvent_[2 * j + 1] = z * r;
    }
  }

  void solve(In b, Out x) override { multiply(length(eigenvalues_), resolvent_.data(), b, x); }

 private:
  void differentiate(In base, Out d) const override {
    In trap = potential.data();
    const double g = coupling;
    SIMD_FOR(j, length(potential)) {
      const double re = base[2 * j], im = base[2 * j + 1], d_re = d[2 * j], d_im = d[2 * j + 1];
      const double rate = trap[j] + g * (re * re + im * im);
      const double d_rate = 2 * g * (re * d_re + im * d_im);
      d[2 * j] = rate * d_im + d_rate * im;
      d[2 * j + 1] = -rate * d_re - d_rate * re;
    }
  }
};

template <class Equation>
class DiffusionBox : public PeriodicBox<Equation> {
 public:
  void factor(double gamma, In) final {
    In lambda = this->eigenvalues_.data();
    Reals& r = this->resolvent_;
    r.resize(this->eigenvalues_.size());
    SIMD_FOR(j, length(r)) r[j] = 1 / (1 - gamma * lambda[j]);
  }

  void solve(In b, Out x) final {
    In r = this->resolvent_.data();
    SIMD_FOR(j, length(this->resolvent_)) x[j] = r[j] * b[j];
  }

 protected:
  using PeriodicBox<Equation>::PeriodicBox;
};

class AllenCahnBox final : public DiffusionBox<AllenCahn> {
 public:
  explicit AllenCahnBox(const PeriodicAllenCahn& problem)
      : DiffusionBox(problem.axes, {problem.diffusion}, sample(problem.axes, problem.initial),
                     problem.end) {}

  void pointwise(In v, Out f) const override { SIMD_FOR(j, points_) f[j] = reaction(v[j]); }

 private:
  void differentiate(In base, Out d) const override {
    SIMD_FOR(j, points_) d[j] *= 1 - 3 * square(base[j]);
  }

  long points_ = length(u);  // the modes that a general peer keeps in u are more
};

/// All of a comes before all of b.
class GrayScottBox final : public DiffusionBox<Workload> {
 public:
  explicit GrayScottBox(const PeriodicGrayScott& problem)
      : DiffusionBox(problem.axes, problem.diffusion, initial_state(problem), problem.end),
        feed_(problem.feed),
        removal_(problem.removal) {}

  void pointwise(In v, Out f) const override {
    const long n = points_;
    const double feed = feed_, removal = removal_;
    SIMD_FOR(j, n) {
      const double a = v[j], b = v[n + j], reaction = a * b * b;
      f[j] = feed * (1 - a) - reaction;
      f[n + j] = reaction - removal * b;
    }
  }

 private:
  static Reals initial_state(const PeriodicGrayScott& problem) {
    Reals state = sample(problem.axes, problem.initial_a);
    const Reals b = sample(problem.axes, problem.initial_b);
    state.insert(state.end(), b.begin(), b.end());
    return state;
  }

  void differentiate(In base, Out d) const override {
    const long n = points_;
    const double feed = feed_, removal = removal_;
    SIMD_FOR(j, n) {
      const double a = base[j], b = base[n + j], reaction = b * (b * d[j] + 2 * a * d[n + j]);
      d[j] = -feed * d[j] - reaction;
      d[n + j] = reaction - removal * d[n + j];
    }
  }

  long points_ = length(u) / 2;
  double feed_;
  double removal_;
};

}  // namespace

std::unique_ptr<Workload> schroedinger_box(const PeriodicSchroedinger& problem) {
  return std::make_unique<SchroedingerBox>(problem);
}

std::unique_ptr<Workload> allen_cahn_box(const PeriodicAllenCahn& problem) {
  return std::make_unique<AllenCahnBox>(problem);
}

std::unique_ptr<Workload> gray_scott_box(const PeriodicGrayScott& problem) {
  return std::make_unique<GrayScottBox>(problem);
}

}  // namespace ahat::peers
