#pragma once

#include <complex>
#include <cstddef>

#include "ahat/detail/memory.hpp"

namespace ahat::detail {

/// A view of the numbers by which a filter multiplies the modes, in the order of their places.
struct Factors {
  const double* re = nullptr;
  const double* im = nullptr;

  std::complex<double> operator[](std::size_t place) const { return {re[place], im[place]}; }
  Factors from(std::size_t place) const { return {re + place, im + place}; }
};

/// Room for Factors, aligned like a Pack. Its counts of places are multiples of 8.
class FactorTable {
 public:
  explicit FactorTable(std::size_t places) : places_(places), values_(2 * places) {}

  double* re() { return values_.data(); }
  double* im() { return values_.data() + places_; }
  Factors factors() const { return {values_.data(), values_.data() + places_}; }

  /// Fills the first `count` places with exp(qλ)/normalisation, for each eigenvalue λ.
  Factors exponentials(std::complex<double> q, const double* eigenvalues, std::size_t count,
                       double normalisation);

 private:
  std::size_t places_;
  Buffer values_;
};

}  // namespace ahat::detail
