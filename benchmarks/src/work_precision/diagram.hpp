#pragma once

#include "ahat/detail/reports/figure.hpp"

#include "layers.hpp"
#include "work_precision/race.hpp"

namespace ahat::benchmarks {

/// Time against error. A library's curve joins its fastest peer at each error.
reports::Figure diagram(const Race& race);

}  // namespace ahat::benchmarks
