#pragma once

#include <vector>

#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/table.hpp"

#include "layers.hpp"
#include "work_precision/race.hpp"

namespace ahat::benchmarks {

/// The best peer's time over ahat's, for each workload, error and class of peer.
reports::Table ratio_table(const std::vector<Race>& races);

reports::Table entrant_table(const Race& race);

/// Time against error. A library's curve joins its fastest peer at each error.
reports::Figure diagram(const Race& race);

}  // namespace ahat::benchmarks
