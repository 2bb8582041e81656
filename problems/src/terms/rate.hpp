#pragma once

#include <memory>
#include <utility>

#include "ahat/detail/term.hpp"

#include "functions/coefficients.hpp"

namespace ahat::detail {

/// The term G_c = r_c u_c, for real coefficients r_c of (fields, x…, t).
class Rate final : public Term {
 public:
  explicit Rate(Coefficients r) : r_(std::move(r)) {}

  const Coefficients& coefficients() const { return r_; }
  bool is_zero() const { return r_.is_zero(); }

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  TimeData time_data() const override { return r_.time_data(); }
  void require_rate() const override {}
  void require_flow() const override { require_pointwise(r_); }

 private:
  class Evaluator;

  Coefficients r_;
};

}  // namespace ahat::detail
