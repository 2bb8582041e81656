#pragma once

#include <string>
#include <utility>

#include "case/parsed_case.hpp"
#include "run/notifier.hpp"

namespace ahat::detail::cases {

/// The summary of a run or a study that could not begin. It is a second base of the exception, so
/// that the command can print it for --json.
struct JsonSummary {
  std::string json;
};

template <class Exception>
struct WithJson : Exception, JsonSummary {
  WithJson(const Exception& error, std::string text)
      : Exception(error), JsonSummary{std::move(text)} {}
};

/// Certifies the case's method, and passes on the warnings. Throws WithJson<StabilityError>.
Certificate pass_gate(const ParsedCase& spec, Notifier& notifier);

}  // namespace ahat::detail::cases
