#pragma once

#include "report/table.hpp"

namespace ahat::benchmarks {

// Each measures what it tabulates, and keeps the least time of so many repeats.

app::Table formula_costs(int repeats);
app::Table thread_gains(int repeats);
app::Table linearly_implicit_costs(int repeats);
app::Table sweep_costs(int repeats);
app::Table scaling_costs(int repeats);
app::Table variant_costs(int repeats);

}  // namespace ahat::benchmarks
