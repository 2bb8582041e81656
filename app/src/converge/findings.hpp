#pragma once

#include <string>

#include "case/case.hpp"
#include "converge/study.hpp"
#include "report/report.hpp"

namespace ahat::app {

/// All that `ahat converge` has to tell.
struct Findings {
  const Case& spec;
  Certificate certificate;
  Study study;

  /// True if there was nothing to measure the errors against.
  bool failed() const { return !study.has_exact && !study.reference; }
};

std::string findings_text(const Findings& findings);
std::string findings_json(const Findings& findings);
Report findings_report(const Findings& findings);

}  // namespace ahat::app
