#include "certify/command.hpp"

#include "certify/arkode.hpp"
#include "certify/findings.hpp"
#include "certify/proof.hpp"
#include "certify/tableau_file.hpp"
#include "io/exit_code.hpp"
#include "io/text.hpp"
#include "io/write_file.hpp"

namespace ahat::app {
namespace {

/// Nodes such as 1/2 come before a file that happens to have that path.
Findings examine(const std::string& method) {
  const std::size_t colon = method.find(':');
  if (match_choice(method.substr(0, colon), {"arkode"})) {
    return Findings(arkode_table(colon == std::string::npos ? "" : method.substr(colon + 1)));
  }
  if (match_choice(std::filesystem::path(method).extension().string(), {".toml"})) {
    return Findings(read_tableau_file(method));
  }
  try {
    return Findings(nodes(method));
  } catch (const InputError&) {
    std::error_code ignored;
    if (!std::filesystem::exists(method, ignored)) throw;
    return Findings(read_tableau_file(method));
  }
}

}  // namespace

int certify_command(const CertifyOptions& options, std::ostream& out, std::ostream& err) {
  Findings findings = examine(options.method);
  if (options.require) {
    findings.required = required_notion(*options.require);
    try {
      require(findings.stability, *options.require);
    } catch (const StabilityError& refusal) {
      findings.refusal = refusal;
    }
  }
  if (options.out) {
    make_folder(*options.out);
    findings.report = write_stability_report(findings, *options.out);
  }

  out << (options.json ? findings_as_json(findings) : proof(findings)) << std::flush;
  for (const std::string& warning : findings.warnings) err << "ahat: warning: " << warning << '\n';
  if (!findings.refusal) return exit_done;
  err << "ahat: refused: " << findings.refusal->what() << '\n';
  return exit_refused;
}

}  // namespace ahat::app
