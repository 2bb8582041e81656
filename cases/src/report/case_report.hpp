#pragma once

#include <span>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "ahat/detail/reports/report.hpp"

#include "case/parsed_case.hpp"

// What the summaries and reports of `run` and `converge` have in common.

namespace ahat::detail::cases {

using Json = nlohmann::ordered_json;

/// The certificate's warnings, followed by the `later` ones.
std::vector<std::string> warnings_of(const Certificate& certificate,
                                     std::span<const std::string> later = {});

/// The summary of a case that the gate has refused.
std::string refusal_json(const ParsedCase& spec, const StabilityError& error);

/// "gauss:3, collocation, order 6, proved Î-stable".
std::string describe_method(const ParsedCase& spec, const Certificate& certificate);

/// "u", unless the case names its fields.
std::string field_name(const Settings& settings, int field);

/// Whether a short summary should say what the certificate covers. It goes without saying for one
/// field whose linear part is the Laplacian, and whose other terms are pointwise.
bool needs_coverage(const ParsedCase& spec);

/// The fields that open every JSON object about a case. The warnings follow the certificate's own.
Json json_header(const ParsedCase& spec, std::string_view status, const Certificate& certificate,
                 std::span<const std::string> warnings = {});

/// The certificate and the method's coefficients, as solution.h5 stores them.
std::string certificate_json(const ParsedCase& spec, const Certificate& certificate);

Json number_or_null(const std::optional<double>& value);

/// The JSON as indented text, with a line break at its end.
std::string to_text(const Json& json);

/// A report that opens with the certificate's warnings, and then these.
reports::Report open_report(const std::string& title, const Certificate& certificate,
                            std::span<const std::string> warnings);

/// Adds the sections that close every report about a case: the certificate, and the case itself.
void add_provenance(reports::Report& report, const ParsedCase& spec,
                    const Certificate& certificate);

}  // namespace ahat::detail::cases
