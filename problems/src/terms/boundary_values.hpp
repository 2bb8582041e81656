#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "ahat/detail/term.hpp"

#include "functions/field_set.hpp"

namespace ahat::detail {

/// The Dirichlet data g(x…, t) of the fields. A Space's Laplacian takes u = 0 on the wall, so the
/// data are a source at the points next to it.
class BoundaryValues final : public Term {
 public:
  /// The L of field c is coefficients[c] times Δ.
  BoundaryValues(const FieldSet& fields, std::vector<Complex> coefficients);

  bool is_zero() const { return !fields_.wall().points; }

  /// What the data add to the sum of coefficients[c] ∫|∇u_c|².
  Complex squared_gradients(const Fields& u, double t) const;

  Traits traits() const override { return {.depends_on_state = false}; }
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  void require_flow() const override;
  TimeData time_data() const override;

 private:
  class Evaluator;

  const FieldSet& fields_;
  std::vector<Complex> coefficients_;
  std::vector<int> components_;          ///< that have data
  std::vector<std::size_t> first_link_;  ///< of each tile, and then the number of links
};

}  // namespace ahat::detail
