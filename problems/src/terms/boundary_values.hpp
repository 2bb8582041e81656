#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "ahat/detail/term.hpp"
#include "ahat/function.hpp"

#include "domains/space.hpp"
#include "domains/wall.hpp"
#include "terms/coefficient.hpp"

namespace ahat::detail {

/// Dirichlet data g(x…, t). A Space's Laplacian takes u = 0 on the wall, so the data are a source
/// at the points next to it.
class BoundaryValues final : public Term {
 public:
  /// L is `coefficient` times Δ. Throws unless g is the number 0 or the space can take data.
  template <class Scalar>
  BoundaryValues(const Space& space, std::complex<double> coefficient, const Function<Scalar>& g);

  bool is_zero() const { return !values_; }

  /// What the data add to ∫|∇u|².
  double squared_gradient(const Fields& u, double t) const;

  Traits traits() const override { return {.depends_on_state = false}; }
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  void require_flow() const override;
  TimeData time_data() const override { return values_ ? values_->time_data(space_) : TimeData(); }

 private:
  class Evaluator;

  const Space& space_;
  std::complex<double> coefficient_;
  Wall wall_;
  std::vector<std::size_t> first_link_;  ///< of each tile, and then the number of links
  std::optional<Coefficient> values_;    ///< unless they are zero
};

}  // namespace ahat::detail
