#include <charconv>
#include <sstream>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"

#include "accuracy/converge.hpp"
#include "commands.hpp"
#include "progress_bar.hpp"
#include "run/gate.hpp"

namespace ahat::app {
namespace {

std::vector<std::int64_t> read_steps(const std::string& list) {
  const auto fault = [&](const std::string& rule) {
    return InputError(fmt::format("--steps {}: {}", detail::abridge(list), rule));
  };
  std::vector<std::int64_t> steps;
  std::istringstream entries(list + ',');
  for (std::string entry; std::getline(entries, entry, ',');) {
    const std::string_view digits = detail::trim(entry);
    const char* const end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, steps.emplace_back()).ptr != end || digits.empty()) {
      throw fault("must be whole numbers with commas between them, as in 20,40,80");
    }
    if (const auto rule = detail::cases::fault_of_steps(steps)) throw fault(*rule);
  }
  return steps;
}

detail::cases::StudyResult study_in_terminal(const ConvergeArguments& arguments, std::ostream& out,
                                             std::ostream& err) {
  const std::vector<std::int64_t> steps = read_steps(arguments.steps);
  ProgressBar bar(err);
  try {
    return detail::cases::run_study(arguments.spec.read(), steps,
                                    {arguments.out, bar.progress(), bar.printer("warning")});
  } catch (const detail::cases::JsonSummary& failure) {
    if (arguments.json) out << failure.json;
    throw;
  }
}

}  // namespace

int converge_command(const ConvergeArguments& arguments, std::ostream& out, std::ostream& err) {
  const detail::cases::StudyResult result = study_in_terminal(arguments, out, err);
  out << (arguments.json ? study_json(result) : study_text(result));
  if (arguments.out && arguments.spec.ranks->is_first()) {
    const std::filesystem::path page = write_study(result, *arguments.out);
    if (!arguments.json) out << "The report is " << page.string() << '\n';
  }
  require_measurements(result);
  return exit_done;
}

}  // namespace ahat::app
