#pragma once

#include <string>

#include "case/case.hpp"
#include "converge/study.hpp"
#include "report/report.hpp"

namespace ahat::app {

/// All that `ahat converge` has to tell.
struct StudyResult {
  const Case& spec;
  Certificate certificate;
  Study study;

  /// True if there was nothing to measure the errors against.
  bool failed() const { return !study.has_exact && !study.reference; }
};

std::string study_text(const StudyResult& result);
std::string study_json(const StudyResult& result);
Report study_report(const StudyResult& result);

/// For a study that could not begin.
std::string failure_json(const Case& spec, const Certificate& certificate, const Outcome& outcome);

}  // namespace ahat::app
