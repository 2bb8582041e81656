#include <cmath>
#include <numbers>

#include "differences.hpp"
#include "fft.hpp"
#include "tridiagonal.hpp"
#include "workload.hpp"

namespace ahat::peers {
namespace {

/// u_t = 0.001 u_xx + (1 − u²) u on (−1, 1).
class Heat1d final : public AllenCahn {
 public:
  Heat1d() {
    end = 5;
    scale = 1.0 / period;
    extension_[0] = extension_[n + 1] = 0;
    for (int j = 1; j <= n; ++j) {
      const double x = std::numbers::pi * (-1 + j * spacing);
      u.push_back(0.5 * std::sin(x) + 0.3 * std::sin(3 * x) + 0.2 * std::sin(4 * x));
    }
  }

  Reals eigenvalues() const override { return difference_eigenvalues(n, weight); }

  /// The sine transform as the vectorised FFT of the odd extension, which beats FFTW's RODFT00.
  void forward(Out in, Out out) override {
    Out odd = extension_.data();
    In modes = spectrum_.data();
    SIMD_FOR(j, n) {
      odd[j + 1] = -in[j];
      odd[period - 1 - j] = in[j];
    }
    fftw_execute(plan_.get());
    SIMD_FOR(k, n) out[k] = modes[2 * k + 3];
  }

  void rhs(In y, Out f) override {
    second_difference<1>(n, weight, y, f, [=](long j) { return reaction(y[j]); });
  }

  void linear(In y, Out f) override { second_difference<1>(n, weight, y, f, nothing_extra); }

  void factor(double gamma, In y) override {
    const double s = -1 / (gamma * weight);
    lu_.factor(n, s, [=](long j) {
      return s * (y != nullptr ? 1 - gamma * (1 - 3 * square(y[j])) : 1) - 2;
    });
  }

  void solve(In b, Out x) override { lu_.solve(b, x); }

 private:
  static constexpr int n = 8191;
  static constexpr int period = 2 * (n + 1);
  static constexpr double spacing = 2.0 / (n + 1);
  static constexpr double weight = 0.001 / (spacing * spacing);

  Reals extension_ = Reals(period);
  Reals spectrum_ = Reals(period + 2);
  Plan plan_{
      fftw_plan_dft_r2c_1d(period, extension_.data(), as_fftw(spectrum_.data()), FFTW_MEASURE)};
  Tridiagonal<double, double> lu_;
};

}  // namespace

std::unique_ptr<Workload> heat1d() { return std::make_unique<Heat1d>(); }

}  // namespace ahat::peers
