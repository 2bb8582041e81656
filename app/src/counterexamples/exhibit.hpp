#pragma once

#include <string>
#include <vector>

#include "counterexamples/experiment.hpp"
#include "report/figure.hpp"
#include "report/table.hpp"

namespace ahat::app {

/// The errors, with a column for each method. A scan of step sizes shows only the rows at its
/// resonances and halfway between them.
Table error_table(const Experiment& experiment);

/// Error against points or steps, with a plot for each experiment.
Figure refinement_figure(std::string name, std::string caption,
                         const std::vector<Experiment>& experiments);

/// The errors of a stage and of the final state against the step size, with the resonances marked.
Figure resonance_figure(const Experiment& scan);

}  // namespace ahat::app
