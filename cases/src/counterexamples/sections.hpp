#pragma once

#include <functional>
#include <string>
#include <vector>

#include "counterexamples/experiment.hpp"
#include "ahat/detail/reports/report.hpp"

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

std::string as_text(const Sections& sections);
std::string as_json(const Sections& sections);
reports::Report as_report(const Sections& sections);

}  // namespace ahat::detail::cases
