#pragma once

namespace ahat::detail::cases {

/// Checkpoints hold these members in this order.
struct Diagnostics {
  double time = 0;
  double mass = 0;
  double energy = 0;
  double maximum = 0;  ///< of |u|
};

}  // namespace ahat::detail::cases
