#pragma once

namespace ahat::detail {

/// How many roots lie left of, on and right of the imaginary axis, with multiplicity.
struct RootCount {
  int left = 0;
  int axis = 0;
  int right = 0;

  friend bool operator==(const RootCount&, const RootCount&) = default;
};

}  // namespace ahat::detail
