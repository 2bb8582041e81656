#pragma once

#include <complex>
#include <cstddef>

#include "ahat/detail/memory.hpp"

namespace ahat::detail {

/// A view of the numbers by which a filter multiplies the modes, in the order of their places.
struct ModeFactors {
  const double* re = nullptr;
  const double* im = nullptr;

  std::complex<double> operator[](std::size_t place) const { return {re[place], im[place]}; }
  ModeFactors from(std::size_t place) const { return {re + place, im + place}; }
};

/// Room for ModeFactors, aligned like a Pack. Its counts of places are multiples of tile_points.
class FactorTable {
 public:
  explicit FactorTable(std::size_t places) : places_(places), values_(2 * places) {}

  double* re() { return values_.data(); }
  double* im() { return values_.data() + places_; }
  ModeFactors factors() const { return {values_.data(), values_.data() + places_}; }

  /// Fills the first `count` places with exp(qλ)/normalisation, for each eigenvalue λ.
  ModeFactors exponentials(std::complex<double> q, const double* eigenvalues, std::size_t count,
                           double normalisation);

 private:
  std::size_t places_;
  Buffer values_;
};

}  // namespace ahat::detail
