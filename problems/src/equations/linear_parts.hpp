#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ahat/detail/model.hpp"

#include "fourier_symbol.hpp"
#include "functions/coefficients.hpp"
#include "terms/rate.hpp"
#include "walls/media.hpp"

namespace ahat::detail {

/// The operator of one field: that of its medium, plus σ(k).
struct LinearPart {
  Medium medium;
  std::shared_ptr<const LinearOperator> conduction;  ///< as in Conduction
  std::optional<FourierSymbol> symbol;

  /// c, if the medium's part is c Δ.
  std::optional<Complex> laplacian() const { return conduction ? std::nullopt : medium.constant(); }
};

/// The part of field c, with factor times this symbol.
LinearPart linear_part(const Media& media, int c, const Function<Complex>& symbol, Complex factor);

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
  bool has_symbol() const;

  /// `rest` holds the coefficients of G and f.
  Coverage coverage(const Media& media, const std::vector<const Coefficients*>& rest) const;

 private:
  /// Fills operators_, and returns the rates of growth.
  Coefficients make_operators();
  ShiftedOperator make_operator(int c) const;

  const FieldSet& fields_;
  std::vector<LinearPart> parts_;
  LinearOperators operators_;
  Rate growth_;
};

}  // namespace ahat::detail
