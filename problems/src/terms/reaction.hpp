#pragma once

#include <memory>
#include <utility>

#include "ahat/detail/term.hpp"

#include "terms/coefficient.hpp"

namespace ahat::detail {

/// The term G = r(u, x…, t) or G = r(u, x…, t) u, for a real scalar state.
class Reaction final : public Term {
 public:
  enum class Form { plain, rate };

  Reaction(Form form, StateFunction r) : power_(form == Form::rate ? 1 : 0), r_(std::move(r)) {}

  bool is_zero() const { return r_.is_zero(); }

  /// sum ← sum + ∫₀^u G, on one plane.
  void add_primitive(std::size_t tile, double t, const double* u, double* sum) const {
    r_.add_primitive(tile, t, power_, u, sum);
  }

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  TimeData time_data() const override { return r_.time_data(); }
  void require_rate() const override;

 private:
  class Evaluator;

  int power_;  ///< of the factor u
  StateFunction r_;
};

}  // namespace ahat::detail
