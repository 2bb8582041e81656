#pragma once

#include <vector>

#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/table.hpp"

#include "layers.hpp"
#include "orders/measure.hpp"

namespace ahat::benchmarks {

/// The observed orders of one integrator, with a column for each flow and mesh.
reports::Table order_table(const std::vector<FamilyRecords>& study, bool linearly_implicit);

/// Error against steps, with a colour for each method and a mark for each mesh.
reports::Figure order_figure(const FamilyRecords& family);

}  // namespace ahat::benchmarks
