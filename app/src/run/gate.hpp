#pragma once

#include <ostream>
#include <span>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "case/case.hpp"
#include "report/report.hpp"

// How `run` and `converge` take a case through the gate, and what they say of that.

namespace ahat::app {

using Json = nlohmann::ordered_json;

/// Prints the certificate's warnings. On a refusal, prints it as JSON if `json` is set, and throws
/// StabilityError.
Certificate pass_gate(const Case& spec, bool json, std::ostream& out, std::ostream& err);

/// "gauss:3, collocation, order 6, proved Î-stable".
std::string describe_method(const Case& spec, const Certificate& certificate);

/// The fields that open every JSON object about a case. The warnings follow the certificate's own.
Json json_header(const Case& spec, std::string_view status, const Certificate& certificate,
                 std::span<const std::string> warnings = {});

/// The passage through the gate and the method's coefficients, as stored results carry them.
std::string certificate_json(const Case& spec, const Certificate& certificate);

/// Indented, and ending a line.
std::string to_text(const Json& json);

/// A report that opens with the certificate's warnings, and then these.
Report open_report(const std::string& title, const Certificate& certificate,
                   std::span<const std::string> warnings);

/// Adds the sections that close every report about a case: the certificate, and the case itself.
void add_provenance(Report& report, const Case& spec, const Certificate& certificate);

}  // namespace ahat::app
