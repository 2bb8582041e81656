#pragma once

#include <vector>

#include "report/figure.hpp"
#include "report/table.hpp"
#include "work_precision/race.hpp"

namespace ahat::benchmarks {

/// The best peer's time over ahat's, for each workload, error and class of peer.
app::Table ratio_table(const std::vector<Race>& races);

app::Table entrant_table(const Race& race);

/// Time against error. A library's curve joins its fastest peer at each error.
app::Figure diagram(const Race& race);

}  // namespace ahat::benchmarks
