#include <variant>

#include "ahat/detail/text.hpp"

#include "arkode.hpp"
#include "commands.hpp"
#include "run/certify.hpp"

namespace ahat::app {
namespace {

using detail::reports::MethodAnalysis;

detail::cases::Analysis analyse(const std::string& method) {
  const std::size_t colon = method.find(':');
  if (!detail::match_choice(method.substr(0, colon), {"arkode"})) {
    return detail::cases::analyse_method(method);
  }
  return MethodAnalysis(arkode_table(colon == std::string::npos ? "" : method.substr(colon + 1)));
}

template <class Analysis>
int present(const Analysis& analysis, bool as_json, std::ostream& out, std::ostream& err) {
  out << (as_json ? analysis_json(analysis) : proof(analysis)) << std::flush;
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
  detail::cases::Analysis analysis = analyse(arguments.method);
  detail::cases::complete(analysis, arguments.require, arguments.out);
  return std::visit([&](const auto& one) { return present(one, arguments.json, out, err); },
                    analysis);
}

}  // namespace ahat::app
