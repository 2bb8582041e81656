#pragma once

#include <string>

#include "ahat/detail/reports/method_analysis.hpp"

namespace ahat::detail::reports {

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

}  // namespace ahat::detail::reports
