#pragma once

#include <complex>
#include <vector>

#include "ahat/detail/coefficients.hpp"

#include "implicit/small_matrix.hpp"

namespace ahat::detail {

/// A = T diag(μ) T⁻¹, in real form. An eigenvalue with Im μ > 0 stands for its conjugate too. The
/// coordinates of a real vector are the real parts, one for each entry of `eigenvalues`, and then
/// the imaginary parts for the first `pairs`.
///
/// cond(T) grows like 3.6^s, and A need not have a basis of eigenvectors at all. If T is too badly
/// conditioned, this is the basis of a nearby matrix (Davies, "Approximate diagonalization").
struct Eigenbasis {
  std::vector<std::complex<double>> eigenvalues;  ///< the pairs, then the real ones
  int pairs = 0;
  SmallMatrix into;  ///< T⁻¹ [A | A𝟙 | a0]: from the stages' G, one for all stages, and F(u_n)
  SmallMatrix out_of;  ///< T
  double error = 0;    ///< relative, of a solve through this basis
};

Eigenbasis eigenbasis(const StageCoefficients& coefficients);

/// A⁻¹ [I | a0].
SmallMatrix inverse(const StageCoefficients& coefficients);

}  // namespace ahat::detail
