#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ahat/detail/model.hpp"

#include "fourier_symbol.hpp"
#include "functions/coefficients.hpp"
#include "terms/rate.hpp"

namespace ahat::detail {

/// The operator c Δ + σ(k) of one field.
struct LinearPart {
  Complex laplacian;
  std::optional<FourierSymbol> symbol;
};

/// factor times the `symbol` of field c, or nothing if that is 0.
std::optional<FourierSymbol> symbol_of(const FieldSet& fields, int c,
                                       const Function<Complex>& symbol, Complex factor);

/// The linear parts of all fields. The bounded growth of a symbol is taken out of L, so that L's
/// numerical range lies in the left half-plane, and becomes a term.
class LinearParts {
 public:
  /// Throws InputError for a symbol that the space cannot take, or that makes the problem
  /// ill-posed.
  LinearParts(const FieldSet& fields, std::vector<LinearPart> parts);

  const LinearPart& operator[](int c) const { return parts_[c]; }
  const LinearOperators& operators() const { return operators_; }
  const Rate& growth() const { return growth_; }
  std::vector<Complex> laplacians() const;

  /// `laplacian_names` are the coefficients of Δ, and `rest` holds those of G and f.
  Coverage coverage(std::vector<std::string> laplacian_names,
                    const std::vector<const Coefficients*>& rest) const;

 private:
  /// Fills operators_, and returns the rates of growth.
  Coefficients make_operators();

  const FieldSet& fields_;
  std::vector<LinearPart> parts_;
  LinearOperators operators_;
  Rate growth_;
};

}  // namespace ahat::detail
