#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ahat/certificate.hpp"
#include "ahat/detail/evidence.hpp"

namespace ahat::app {

/// All that `ahat certify` has to say, before it is put as text, JSON or a page.
struct Findings {
  template <class RungeKutta>
  explicit Findings(const RungeKutta& method)
      : c(method.c()),
        A(method.A()),
        b(method.b()),
        stability(method),
        properties(stability.properties()),
        evidence(detail::evidence_of(stability)),
        warnings(
            stability.warnings(stability.holds(Notion::a_hat) ? Notion::a_hat : Notion::i_hat)) {}

  bool is_collocation() const { return !evidence.node_polynomial.empty(); }

  std::vector<double> c;
  std::vector<std::vector<double>> A;
  std::vector<double> b;
  Stability stability;
  Properties properties;
  detail::Evidence evidence;
  std::vector<std::string> warnings;

  std::optional<Notion> required;
  std::optional<StabilityError> refusal;
  std::optional<std::filesystem::path> report;
};

/// One object, with a line break at its end.
std::string findings_as_json(const Findings& findings);

/// Writes report.html and its data into the folder, and returns the page's path.
std::filesystem::path write_stability_report(const Findings& findings,
                                             const std::filesystem::path& folder);

}  // namespace ahat::app
