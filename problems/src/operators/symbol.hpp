#pragma once

#include <array>
#include <complex>

namespace ahat::detail {

/// A function of Δ, as the factor that it gives to a mode with eigenvalue λ.
struct Symbol {
  enum class Kind { laplacian, resolvent };  ///< λ, or 1/(1 − qλ)

  /// Calls use(f), where f(λ) is scale times the factor's real and imaginary parts, for a double or
  /// a Pack. So a loop inside `use` has no branch.
  template <class Use>
  void visit(double scale, const Use& use) const {
    if (kind == Kind::laplacian) {
      use([scale]<class Real>(Real lambda) { return std::array{scale * lambda, Real{}}; });
      return;
    }
    use([scale, a = q.real(), b = q.imag()]<class Real>(Real lambda) {
      const Real re = 1 - a * lambda;
      const Real im = b * lambda;
      const Real ratio = scale / (re * re + im * im);
      return std::array{ratio * re, ratio * im};
    });
  }

  Kind kind = Kind::laplacian;
  std::complex<double> q{};
};

}  // namespace ahat::detail
