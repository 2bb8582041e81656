#pragma once

#include <string>

#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/splitting_evidence.hpp"

namespace ahat::detail::reports {

/// The results of `ahat certify` for a splitting method.
struct SplittingAnalysis : CertifyOutcome {
  explicit SplittingAnalysis(const SplittingMethod& splitting)
      : method(splitting), evidence(evidence_of(splitting)) {}

  SplittingMethod method;
  SplittingEvidence evidence;
};

/// The weights, and the verdicts that follow from their signs, for a terminal.
std::string proof(const SplittingAnalysis& analysis);

/// One object, with a line break at its end.
std::string analysis_json(const SplittingAnalysis& analysis);

Report stability_report(const SplittingAnalysis& analysis);

}  // namespace ahat::detail::reports
