#include "run/certify.hpp"

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "formats/tableau_file.hpp"
#include "store/write_report.hpp"

namespace ahat::detail::cases {
namespace {

using reports::MethodAnalysis;
using reports::SplittingAnalysis;

void ask_gate(const MethodAnalysis& analysis, ProblemClass problem_class) {
  require(analysis.stability, problem_class);
}

void ask_gate(const SplittingAnalysis& analysis, ProblemClass problem_class) {
  certify(analysis.method, problem_class);
}

}  // namespace

Analysis analyse_method(const std::string& method) {
  if (match_choice(std::filesystem::path(method).extension().string(), {".toml"})) {
    return MethodAnalysis(read_tableau_file(method));
  }
  try {
    if (is_meant_as_splitting(method)) return SplittingAnalysis(splitting_method(method));
    return MethodAnalysis(nodes(method));
  } catch (const InputError&) {
    std::error_code ignored;
    if (!std::filesystem::exists(method, ignored)) throw;
    return MethodAnalysis(read_tableau_file(method));
  }
}

ProblemClass read_required_class(const std::string& equation) {
  const auto type = match_choice(equation, {"heat", "schroedinger"});
  if (type) return type == "heat" ? ProblemClass::dissipative : ProblemClass::dispersive;
  throw InputError(fmt::format("--require {}: must be heat or schroedinger", abridge(equation)));
}

void complete(Analysis& analysis, std::optional<ProblemClass> required,
              const std::optional<std::filesystem::path>& folder) {
  const auto complete_one = [&](auto& one) {
    if (required) {
      one.required = required_notion(*required);
      try {
        ask_gate(one, *required);
      } catch (const StabilityError& refusal) {
        one.refusal = refusal;
      }
    }
    if (folder) {
      make_folder(*folder);
      one.report = write_report(stability_report(one), *folder);
    }
  };
  std::visit(complete_one, analysis);
}

}  // namespace ahat::detail::cases
