#include <algorithm>
#include <cmath>
#include <numbers>

#include "differences.hpp"
#include "fft.hpp"
#include "workload.hpp"

namespace ahat::peers {
namespace {

/// i u_t = −Δu/2 + ((x² + y²)/2 + 20 |u|²) u on the periodic square (−12, 12)². The general peers
/// integrate its Fourier coefficients, so that L and its solve are diagonal and N costs two FFTs.
class Gpe2d final : public Schroedinger {
 public:
  Gpe2d() {
    dimension = 2;
    end = 1;
    coupling = 20;
    scale = 1.0 / points;
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        const double x = -12 + i * 24.0 / n;
        const double y = -12 + j * 24.0 / n;
        potential.push_back(0.5 * (x * x + y * y));
        u.push_back(std::exp(-(square(x - 1) + y * y) / 2) / std::sqrt(std::numbers::pi));
        u.push_back(0);
      }
    }
  }

  Reals eigenvalues() const override {
    Reals side(n);
    for (int j = 0; j < n; ++j) side[j] = -0.5 * square(std::numbers::pi / 12 * std::min(j, n - j));
    return outer_sum(side);
  }

  void forward(Out in, Out out) override {
    fftw_execute_dft(forward_.get(), as_fftw(in), as_fftw(out));
  }

  void backward(Out in, Out out) override {
    fftw_execute_dft(backward_.get(), as_fftw(in), as_fftw(out));
  }

  void enter() override {
    frequencies_ = eigenvalues();
    modes_ = u;
    forward(modes_.data(), u.data());
  }

  void leave() override { to_grid(u.data(), u.data()); }

  void rhs(In y, Out f) override {
    nonlinear(y, f);
    add_linear(y, f);
  }

  void linear(In y, Out f) override {
    In omega = frequencies_.data();
    SIMD_FOR(j, points) {
      f[2 * j] = -omega[j] * y[2 * j + 1];
      f[2 * j + 1] = omega[j] * y[2 * j];
    }
  }

  void nonlinear(In y, Out f) override {
    to_grid(y, grid_.data());
    pointwise(grid_.data(), grid_.data());
    forward(grid_.data(), f);
  }

  void factor(double gamma, In) override {
    resolvent_.resize(2 * points);
    SIMD_FOR(j, points) {
      const double z = gamma * frequencies_[j], r = 1 / (1 + z * z);
      resolvent_[2 * j] = r;
      resolvent_[2 * j + 1] = z * r;
    }
  }

  void solve(In b, Out x) override { multiply(points, resolvent_.data(), b, x); }

  void linearise(In y) override {
    base_.resize(2 * points);
    to_grid(y, base_.data());
  }

  void jacobian_times(In, In v, Out product) override {
    Out d = grid_.data();
    In base = base_.data(), trap = potential.data();
    const double g = coupling;
    to_grid(v, d);
    SIMD_FOR(j, points) {
      const double re = base[2 * j], im = base[2 * j + 1], d_re = d[2 * j], d_im = d[2 * j + 1];
      const double rate = trap[j] + g * (re * re + im * im);
      const double d_rate = 2 * g * (re * d_re + im * d_im);
      d[2 * j] = rate * d_im + d_rate * im;
      d[2 * j + 1] = -rate * d_re - d_rate * re;
    }
    forward(d, product);
    add_linear(v, product);
  }

 private:
  static constexpr int n = 256;
  static constexpr int points = n * n;

  Plan plan(int sign) {
    return Plan(fftw_plan_dft_2d(n, n, as_fftw(modes_.data()), as_fftw(grid_.data()), sign,
                                 FFTW_MEASURE | FFTW_DESTROY_INPUT));
  }

  void to_grid(In y, Out values) {
    Out modes = modes_.data();
    SIMD_FOR(j, 2 * points) modes[j] = y[j] * (1.0 / points);
    backward(modes, values);
  }

  void add_linear(In y, Out f) const {
    In omega = frequencies_.data();
    SIMD_FOR(j, points) {
      f[2 * j] -= omega[j] * y[2 * j + 1];
      f[2 * j + 1] += omega[j] * y[2 * j];
    }
  }

  Reals modes_ = Reals(2 * points);
  Reals grid_ = Reals(2 * points);
  Reals frequencies_;
  Reals base_;
  Reals resolvent_;
  Plan forward_ = plan(FFTW_FORWARD);
  Plan backward_ = plan(FFTW_BACKWARD);
};

}  // namespace

std::unique_ptr<Workload> gpe2d() { return std::make_unique<Gpe2d>(); }

}  // namespace ahat::peers
