#include <algorithm>
#include <cmath>

#include "differences.hpp"
#include "fft.hpp"
#include "tridiagonal.hpp"
#include "workload.hpp"

namespace ahat::peers {
namespace {

/// i u_t = −u_xx/2 − |u|² u on (−32, 32), from 2 sech x.
class Nls1d final : public Schroedinger {
 public:
  Nls1d() {
    end = 1.5;
    coupling = -1;
    scale = -1.0 / period;
    potential.resize(n);
    u.resize(2 * n);
    for (int j = 0; j < n; ++j) u[2 * j] = 2 / std::cosh(-32 + (j + 1) * spacing);
  }

  Reals eigenvalues() const override { return difference_eigenvalues(n, weight); }

  /// −i times the sine transform, as the FFT of the odd extension.
  void forward(Out in, Out out) override {
    Out odd = extension_.data();
    std::copy_n(in, 2 * n, odd + 2);
    SIMD_FOR(j, n) {
      odd[period + 2 + 2 * j] = -in[2 * (n - 1 - j)];
      odd[period + 3 + 2 * j] = -in[2 * (n - 1 - j) + 1];
    }
    fftw_execute(plan_.get());
    std::copy_n(spectrum_.data() + 2, 2 * n, out);
  }

  void rhs(In y, Out f) override { apply(y, f, 1); }
  void linear(In y, Out f) override { apply(y, f, 0); }

  void factor(double gamma, In y) override {
    const double r = 1 / (gamma * weight);
    const double k = 1 / weight;
    has_jacobian_ = y != nullptr;
    if (!has_jacobian_) return linear_lu_.factor(n, {0, r}, [=](long) { return Complex(-2, r); });
    jacobian_lu_.factor(n, {0, r}, [=](long j) {
      const double re = y[2 * j], im = y[2 * j + 1], mixed = 2 * k * re * im;
      return Block{k * (3 * re * re + im * im) - 2, mixed - r, mixed + r,
                   k * (re * re + 3 * im * im) - 2};
    });
  }

  void solve(In b, Out x) override {
    if (has_jacobian_) return jacobian_lu_.solve(as_complex(b), as_complex(x));
    linear_lu_.solve(as_complex(b), as_complex(x));
  }

 private:
  static constexpr int n = 8191;
  static constexpr int period = 2 * (n + 1);
  static constexpr double spacing = 64.0 / (n + 1);
  static constexpr double weight = 0.5 / (spacing * spacing);

  /// f = i (y_xx/2 + focusing |y|² y).
  static void apply(In y, Out f, double focusing) {
    second_difference<2>(2 * n, weight, y, f, nothing_extra);
    SIMD_FOR(j, n) {
      const double re = y[2 * j], im = y[2 * j + 1];
      const double rate = focusing * (re * re + im * im), curvature = f[2 * j];
      f[2 * j] = -f[2 * j + 1] - rate * im;
      f[2 * j + 1] = curvature + rate * re;
    }
  }

  Reals extension_ = Reals(2 * period);
  Reals spectrum_ = Reals(2 * period);
  Plan plan_ = plan_complex_fft(period, extension_, spectrum_);
  Tridiagonal<Complex, Complex> linear_lu_;
  Tridiagonal<Block, Complex> jacobian_lu_;
  bool has_jacobian_ = false;
};

}  // namespace

std::unique_ptr<Workload> nls1d() { return std::make_unique<Nls1d>(); }

}  // namespace ahat::peers
