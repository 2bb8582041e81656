#pragma once

#include <string>

#include "ahat/detail/reports/report.hpp"

#include "accuracy/study.hpp"
#include "case/parsed_case.hpp"

namespace ahat::detail::cases {

/// A study, with the case and the certificate that its summary and report describe.
struct StudyResult {
  ParsedCase spec;
  Certificate certificate;
  Study study;
  bool ends_at_stop = false;  ///< whether time.stop_when has moved the end of the case

  /// True if there was nothing to measure the errors against.
  bool failed() const { return !study.has_exact && !study.reference; }
};

std::string study_text(const StudyResult& result);
std::string study_json(const StudyResult& result);
reports::Report study_report(const StudyResult& result);

/// The summary of a study that could not begin.
std::string failure_json(const ParsedCase& spec, const Certificate& certificate,
                         const Outcome& outcome);

}  // namespace ahat::detail::cases
