#pragma once

#include "ahat/detail/reports/table.hpp"

#include "layers.hpp"

namespace ahat::benchmarks {

// Each measures what it tabulates, and keeps the least time of so many repeats.

reports::Table formula_costs(int repeats);
reports::Table thread_gains(int repeats);
reports::Table linearly_implicit_costs(int repeats);
reports::Table iteration_costs(int repeats);
reports::Table substep_costs(int repeats);
reports::Table scaling_costs(int repeats);
reports::Table variant_costs(int repeats);
reports::Table field_costs(int repeats);

}  // namespace ahat::benchmarks
