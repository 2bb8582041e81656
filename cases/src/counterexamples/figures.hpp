#pragma once

#include <string>
#include <vector>

#include "counterexamples/experiment.hpp"
#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/table.hpp"

namespace ahat::detail::cases {

/// The errors, with a column for each method. A scan of step sizes shows only the rows at its
/// resonances and halfway between them.
reports::Table error_table(const Experiment& experiment);

/// Error against points or steps, with a plot for each experiment.
reports::Figure refinement_figure(std::string name, std::string caption,
                         const std::vector<Experiment>& experiments);

/// The errors of a stage and of the final state against the step size, with the resonances marked.
reports::Figure resonance_figure(const Experiment& scan);

}  // namespace ahat::detail::cases
