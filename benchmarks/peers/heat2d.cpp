#include <algorithm>
#include <cmath>
#include <numbers>

#include "differences.hpp"
#include "fft.hpp"
#include "workload.hpp"

namespace ahat::peers {
namespace {

/// u_t = 0.01 Δu + (1 − u²) u on (−1, 1)².
class Heat2d final : public AllenCahn {
 public:
  Heat2d() {
    banded = false;
    end = 2;
    scale = 1.0 / (period * period);
    for (int i = 1; i <= n; ++i) {
      for (int j = 1; j <= n; ++j) {
        const double x = std::numbers::pi * (-1 + i * spacing);
        const double y = std::numbers::pi * (-1 + j * spacing);
        u.push_back(0.5 * std::sin(x) * std::sin(2 * y) + 0.3 * std::sin(3 * x) * std::sin(y));
      }
    }
  }

  Reals eigenvalues() const override {
    const Reals side = difference_eigenvalues(n, weight);
    return outer_sum(side, side);
  }

  void forward(Out in, Out out) override {
    transform_and_transpose(in, transposed_.data());
    transform_and_transpose(transposed_.data(), out);
  }

  void rhs(In y, Out f) override {
    laplacian(y, f, [=](long j) { return reaction(y[j]); });
  }

  void linear(In y, Out f) override { laplacian(y, f, nothing_extra); }

  void jacobian_times(In y, In v, Out product) override {
    laplacian(v, product, [=](long j) { return (1 - 3 * square(y[j])) * v[j]; });
  }

  /// Sine transforms along rows and vectorised sweeps down columns take half the FFTs of a full
  /// transform.
  void factor(double gamma, In) override {
    const Reals along_row = difference_eigenvalues(n, 1);
    const double r = -1 / (gamma * weight);
    solve_scale_ = r / period;
    inverse_pivots_.resize(n * n);
    for (int i = 0; i < n; ++i) {
      In above = row(inverse_pivots_.data(), i - 1);
      SIMD_FOR(k, n) inverse_pivots_[i * n + k] = 1 / (r - 2 + along_row[k] - above[k]);
    }
  }

  void solve(In b, Out x) override {
    transform_rows(b, x);
    In w = inverse_pivots_.data();
    const double s = solve_scale_;
    for (int i = 0; i < n; ++i) {
      In above = row(x, i - 1);
      SIMD_FOR(k, n) x[i * n + k] = w[i * n + k] * (s * x[i * n + k] - above[k]);
    }
    for (int i = n - 2; i >= 0; --i) {
      SIMD_FOR(k, n) x[i * n + k] -= w[i * n + k] * x[(i + 1) * n + k];
    }
    transform_rows(x, x);
  }

 private:
  static constexpr int n = 511;
  static constexpr int period = 2 * (n + 1);
  static constexpr double spacing = 2.0 / (n + 1);
  static constexpr double weight = 0.01 / (spacing * spacing);

  In row(In y, int i) const { return i >= 0 && i < n ? y + i * n : zeros_.data(); }

  template <class Extra>
  void laplacian(In y, Out f, Extra extra) const {
    for (int i = 0; i < n; ++i) {
      In above = row(y, i - 1), here = row(y, i), below = row(y, i + 1);
      second_difference<1>(n, weight, here, f + i * n, [=](long j) {
        return weight * (above[j] - 2 * here[j] + below[j]) + extra(i * n + j);
      });
    }
  }

  /// The sine transforms of rows i and i + 1 by one complex FFT of their odd extensions. Their
  /// modes k land in modes[2k + 2] and modes[2k + 3].
  void transform_pair(In y, int i, Out modes) {
    In first = row(y, i), second = row(y, i + 1);
    Out odd = extension_.data();
    SIMD_FOR(j, n) {
      odd[2 * j + 2] = -second[j];
      odd[2 * j + 3] = first[j];
    }
    SIMD_FOR(j, n) {
      odd[period + 2 + 2 * j] = second[n - 1 - j];
      odd[period + 3 + 2 * j] = -first[n - 1 - j];
    }
    fftw_execute_dft(plan_.get(), as_fftw(odd), as_fftw(modes));
  }

  void transform_rows(In in, Out out) {
    Out modes = spectra_.data();
    for (int i = 0; i < n; i += 2) {
      transform_pair(in, i, modes);
      Out first = out + i * n;
      Out second = i + 1 < n ? first + n : modes + 2 * period;  // the odd row out has no partner
      SIMD_FOR(k, n) {
        first[k] = modes[2 * k + 2];
        second[k] = modes[2 * k + 3];
      }
    }
  }

  /// Eight rows at a time, so that each write fills a cache line.
  void transform_and_transpose(In in, Out out) {
    for (int block = 0; block < n; block += 8) {
      const int i = std::min(block, n - 8);  // the last block overlaps its neighbour
      for (int pair = 0; pair < 4; ++pair) {
        transform_pair(in, i + 2 * pair, spectra_.data() + 2 * period * pair);
      }
      const Complex* modes = as_complex(spectra_.data());
      for (int k = 0; k < n; ++k) {
        for (int pair = 0; pair < 4; ++pair) {
          as_complex(out + k * n + i)[pair] = modes[period * pair + k + 1];
        }
      }
    }
  }

  Reals extension_ = Reals(2 * period);
  Reals spectra_ = Reals(8 * period);
  Reals zeros_ = Reals(n);
  Reals transposed_ = Reals(n * n);
  Reals inverse_pivots_;
  Plan plan_ = plan_complex_fft(period, extension_, spectra_);
  double solve_scale_ = 0;
};

}  // namespace

std::unique_ptr<Workload> heat2d() { return std::make_unique<Heat2d>(); }

}  // namespace ahat::peers
