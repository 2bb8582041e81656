#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/report.hpp"
#include "ahat/detail/reports/table.hpp"

#include "counterexamples/experiment.hpp"

namespace ahat::detail::cases {

/// One way to fail: why it happens, and the experiments that show it.
struct ReportSection {
  std::string title;
  std::string explanation;
  std::vector<Experiment> experiments;
  reports::Figure figure;
};

using Sections = std::vector<ReportSection>;

/// Runs every experiment, and tells `progress` the fraction of them that is done.
Sections counterexample_sections(const std::function<void(double)>& progress = {});

/// The errors, with a column for each method. A scan of step sizes shows only the rows at its
/// resonances and halfway between them.
reports::Table error_table(const Experiment& experiment);

/// Error against points or steps, with a plot for each experiment.
reports::Figure refinement_figure(std::string name, std::string caption,
                                  const std::vector<Experiment>& experiments);

/// The errors of a stage and of the final state against the step size, with the resonances marked.
reports::Figure resonance_figure(const Experiment& scan);

/// The errors of both experiments, and the growth in the damped one beside its prediction.
reports::Figure splitting_figure(const Experiment& undamped, const Experiment& damped);

std::string as_text(const Sections& sections);
std::string as_json(const Sections& sections);
reports::Report as_report(const Sections& sections);

}  // namespace ahat::detail::cases
