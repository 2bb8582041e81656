#pragma once

#include <memory>
#include <utility>

#include "ahat/detail/term.hpp"

#include "functions/coefficients.hpp"

namespace ahat::detail {

/// The term factor · s_c(fields, x…, t). For each field it is part of G if it depends on the state,
/// and part of f if not.
class Source final : public Term {
 public:
  Source(Complex factor, Coefficients s) : factor_(factor), s_(std::move(s)) {}

  const Coefficients& coefficients() const { return s_; }
  bool is_zero() const { return s_.is_zero(); }

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  TimeData time_data() const override { return s_.time_data(); }

  /// Linearly implicit methods take couplings that are linear in the fields.
  void require_rate() const override;
  void require_flow() const override { require_pointwise(s_); }

 private:
  class Evaluator;

  Complex factor_;
  Coefficients s_;
};

}  // namespace ahat::detail
