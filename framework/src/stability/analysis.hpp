#pragma once

#include "stability/decision.hpp"

namespace ahat::detail {

/// All that is known of one method's stability. The method owns it.
struct Analysis {
  Decision decision;
};

}  // namespace ahat::detail
