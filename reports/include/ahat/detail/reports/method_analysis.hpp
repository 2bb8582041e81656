#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ahat/certificate.hpp"
#include "ahat/detail/evidence.hpp"
#include "ahat/detail/reports/report.hpp"

namespace ahat::detail::reports {

/// What came of the options --require and --out of `ahat certify`.
struct CertifyOutcome {
  std::optional<Notion> required;
  std::optional<StabilityError> refusal;
  std::optional<std::filesystem::path> report;
};

/// The results of `ahat certify`, from which its text, its JSON and its report are made.
struct MethodAnalysis : CertifyOutcome {
  template <class RungeKutta>
  explicit MethodAnalysis(const RungeKutta& method)
      : c(method.c()),
        A(method.A()),
        b(method.b()),
        stability(method),
        properties(stability.properties()),
        evidence(evidence_of(stability)),
        warnings(
            stability.warnings(stability.holds(Notion::a_hat) ? Notion::a_hat : Notion::i_hat)) {}

  bool is_collocation() const { return !evidence.node_polynomial.empty(); }

  std::vector<double> c;
  std::vector<std::vector<double>> A;
  std::vector<double> b;
  Stability stability;
  Properties properties;
  Evidence evidence;
  std::vector<std::string> warnings;
};

/// The polynomials, three facts about them, and the verdicts that follow, for a terminal.
std::string proof(const MethodAnalysis& analysis);

/// "collocation with 2 stages, order 4, …".
std::string description(const MethodAnalysis& analysis);

/// The bound of a notion that holds, or the witness of one that fails.
std::string justification(const Stability& stability, Notion notion);

/// Which problems the gate lets the method run.
std::string conclusion(const Stability& stability);

/// What the rounding of the input has to do with the verdicts; empty if nothing.
std::string rounding_note(const MethodAnalysis& analysis);

/// One object, with a line break at its end.
std::string analysis_json(const MethodAnalysis& analysis);

Report stability_report(const MethodAnalysis& analysis);

}  // namespace ahat::detail::reports
