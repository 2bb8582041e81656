#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ahat/detail/fields.hpp"
#include "ahat/summary.hpp"

namespace ahat::detail {

/// Says where the heat of a run comes from. Each total is the integral of a rate over time, plus
/// the change of some content of the state.
///
/// A stepper integrates the rates as further unknowns of its own method. A Runge–Kutta method keeps
/// linear invariants, so the totals then agree as well as the stage equations are solved.
class BalanceLaw {
 public:
  /// Sets this rank's part of the rates at the stages u + z_i, stage by stage. z is null for 0. It
  /// has work space of its own and does not allocate. All ranks call it together.
  using Rates = std::function<void(const Fields& u, const Fields* z, std::span<const double> times,
                                   std::span<double> rates)>;

  virtual ~BalanceLaw() = default;

  /// The number of totals.
  virtual int size() const = 0;

  virtual Rates rates(int stages) const = 0;

  /// totals ← totals + sign · contents, for a state with its held values.
  virtual void add_contents(double sign, const Fields& u, std::span<double> totals) const = 0;

  virtual std::vector<HeatBalance> balances(std::span<const double> totals) const = 0;
};

}  // namespace ahat::detail
