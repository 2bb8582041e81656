#pragma once

#include <memory>
#include <vector>

#include "ahat/detail/term.hpp"

#include "functions/field_set.hpp"

namespace ahat::detail {

/// The term G_c = i Ω_c Lz u_c = Ω_c (x ∂y − y ∂x) u_c of a rotating frame.
class Rotation final : public Term {
 public:
  /// Throws InputError unless each Ω is finite, and either all are 0 or the space can rotate.
  Rotation(const FieldSet& fields, std::vector<double> omega);

  bool is_zero() const { return !generator_; }
  double omega(int c) const { return omega_[c]; }

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  void require_rate() const override {}

 private:
  class Evaluator;

  const Layout& layout_;
  std::vector<double> omega_;
  FieldMapFactory generator_;
};

}  // namespace ahat::detail
