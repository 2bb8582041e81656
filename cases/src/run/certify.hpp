#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>

#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/reports/splitting_analysis.hpp"

// What `ahat certify` does, without the printing.

namespace ahat::detail::cases {

using Analysis = std::variant<reports::MethodAnalysis, reports::SplittingAnalysis>;

/// Nodes, a splitting method or the file of a tableau. Text that reads as a method, such as 1/2, is
/// taken so even if a file has that path. Throws InputError.
Analysis analyse_method(const std::string& method);

/// The class of "heat" or "schroedinger". Throws InputError.
ProblemClass read_required_class(const std::string& equation);

/// Asks the gate if a class is required, and writes the report if a folder is given. The analysis
/// records both.
void complete(Analysis& analysis, std::optional<ProblemClass> required,
              const std::optional<std::filesystem::path>& folder);

}  // namespace ahat::detail::cases
