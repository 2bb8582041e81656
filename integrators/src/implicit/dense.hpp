#pragma once

#include <array>
#include <complex>

#include "ahat/detail/fields.hpp"

namespace ahat::detail {

// Square matrices with a row for each field, or for each of its reals. They are stored by rows.

/// Room for the largest complex one.
using FieldMatrix = std::array<std::complex<double>, max_components * max_components>;

/// The product without the standard's search for infinities, which would cost more than it does.
inline std::complex<double> plain_product(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// a ← a⁻¹, by Gauss–Jordan elimination with partial pivoting.
void invert(std::complex<double>* a, int n);

/// a ← (a + diag added)⁻¹, where added ≥ 0 raises each pivot to `least`. The largest diagonal entry
/// is eliminated first, so the choice does not depend on the units of the fields.
void invert_with_least_pivot(double* a, int n, double least, double* added);

/// The spectral radius of a matrix without negative entries.
double perron_root(const double* a, int n);

/// a = V diag(values) V⁻¹.
struct Diagonalisation {
  std::array<std::complex<double>, max_components> values;
  FieldMatrix vectors;
  FieldMatrix inverse;
};

/// That of a, or of a matrix near it if V would be too badly conditioned. False if neither serves.
bool diagonalise(const std::complex<double>* a, int n, Diagonalisation& result);

}  // namespace ahat::detail
