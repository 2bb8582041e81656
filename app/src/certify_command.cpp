#include <variant>

#include "ahat/detail/reports/method_analysis.hpp"
#include "ahat/detail/reports/splitting_analysis.hpp"
#include "ahat/detail/text.hpp"

#include "arkode.hpp"
#include "commands.hpp"
#include "formats/tableau_file.hpp"
#include "store/write_report.hpp"

namespace ahat::app {
namespace {

using detail::reports::MethodAnalysis;
using detail::reports::SplittingAnalysis;

/// Text that reads as a method, such as 1/2, is taken so even if a file has that path.
std::variant<MethodAnalysis, SplittingAnalysis> analyse(const std::string& method) {
  const std::size_t colon = method.find(':');
  if (detail::match_choice(method.substr(0, colon), {"arkode"})) {
    return MethodAnalysis(arkode_table(colon == std::string::npos ? "" : method.substr(colon + 1)));
  }
  if (detail::match_choice(std::filesystem::path(method).extension().string(), {".toml"})) {
    return MethodAnalysis(detail::cases::read_tableau_file(method));
  }
  try {
    if (detail::is_meant_as_splitting(method)) return SplittingAnalysis(splitting_method(method));
    return MethodAnalysis(nodes(method));
  } catch (const InputError&) {
    std::error_code ignored;
    if (!std::filesystem::exists(method, ignored)) throw;
    return MethodAnalysis(detail::cases::read_tableau_file(method));
  }
}

void pass_gate(const MethodAnalysis& analysis, ProblemClass problem_class) {
  require(analysis.stability, problem_class);
}

void pass_gate(const SplittingAnalysis& analysis, ProblemClass problem_class) {
  certify(analysis.method, problem_class);
}

template <class Analysis>
int present(Analysis analysis, const CertifyArguments& arguments, std::ostream& out,
            std::ostream& err) {
  if (arguments.require) {
    analysis.required = required_notion(*arguments.require);
    try {
      pass_gate(analysis, *arguments.require);
    } catch (const StabilityError& refusal) {
      analysis.refusal = refusal;
    }
  }
  if (arguments.out) {
    detail::cases::make_folder(*arguments.out);
    analysis.report = detail::cases::write_report(stability_report(analysis), *arguments.out);
  }

  out << (arguments.json ? analysis_json(analysis) : proof(analysis)) << std::flush;
  if constexpr (std::is_same_v<Analysis, MethodAnalysis>) {
    for (const std::string& warning : analysis.warnings) {
      err << "ahat: warning: " << warning << '\n';
    }
  }
  if (!analysis.refusal) return exit_done;
  err << "ahat: refused: " << analysis.refusal->what() << '\n';
  return exit_refused;
}

}  // namespace

int certify_command(const CertifyArguments& arguments, std::ostream& out, std::ostream& err) {
  return std::visit(
      [&](auto analysis) { return present(std::move(analysis), arguments, out, err); },
      analyse(arguments.method));
}

}  // namespace ahat::app
