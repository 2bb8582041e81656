#include "converge/command.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>
#include <type_traits>
#include <utility>

#include <fmt/core.h>

#include "ahat/detail/memory.hpp"

#include "converge/result.hpp"
#include "io/exit_code.hpp"
#include "io/text.hpp"
#include "io/write_file.hpp"
#include "run/gate.hpp"
#include "run/progress.hpp"

namespace ahat::app {
namespace {

/// In ascending order.
std::vector<std::int64_t> read_steps(const std::string& list) {
  const auto fault = [&](const std::string& rule) {
    return InputError(fmt::format("--steps {}: {}", abridge(list), rule));
  };
  std::vector<std::int64_t> steps;
  std::istringstream entries(list + ',');
  for (std::string entry; std::getline(entries, entry, ',');) {
    const std::string_view digits = trim(entry);
    std::int64_t count = 0;
    if (std::from_chars(digits.begin(), digits.end(), count).ptr != digits.end() ||
        digits.empty()) {
      throw fault("must be whole numbers with commas between them, as in 20,40,80");
    }
    if (count < 1 || count > max_steps) {
      throw fault(fmt::format("each must be from 1 to {}", max_steps));
    }
    if (std::ranges::count(steps, count) > 0) throw fault(fmt::format("{} is repeated", count));
    steps.push_back(count);
  }
  std::ranges::sort(steps);
  return steps;
}

template <class Scalar>
Study study_case(const Case& spec, const Equation<Scalar>& equation,
                 const std::vector<std::int64_t>& steps, const ConvergeOptions& options,
                 std::ostream& err) {
  const detail::Ranks& ranks = spec.space.ranks();
  const double bytes =
      study_memory(static_cast<double>(spec.space.points().total),
                   static_cast<double>(spec.space.domain().size()),
                   std::is_same_v<Scalar, double> ? 1 : 2, spec.scheme, steps.size());
  spec.settings.blame(
      [&] { detail::require_memory(bytes, "a study of this size", ranks.on_this_machine()); });
  Samples<Scalar> samples = sample(spec, equation);
  if (options.out && ranks.is_first()) make_folder(*options.out);
  ProgressBar bar(err);
  WarningPrinter printer(err, bar);
  const auto ground_state = settle(spec, equation.problem, samples.initial,
                                   [&](double fraction) { bar.show("Ground state", fraction); });
  const auto first_warnings = ground_state.value_or(GroundState{}).warnings;
  printer.print(first_warnings);
  const StudyPlan<Scalar> plan{
      .problem = equation.problem,
      .initial = std::move(samples.initial),
      .end = spec.schedule.end,
      .scheme = spec.scheme,
      .steps = steps,
      .exact = std::move(samples.exact),
      .progress = [&](std::string_view task, double fraction) { bar.show(task, fraction); },
      .stops = spec.schedule.stops};
  Study study = spec.settings.blame([&] { return study_convergence(plan); });
  study.warnings.insert(study.warnings.begin(), first_warnings.begin(), first_warnings.end());
  printer.print(study.warnings);
  return study;
}

}  // namespace

int converge_command(const ConvergeOptions& options, std::ostream& out, std::ostream& err) {
  const std::vector<std::int64_t> steps = read_steps(options.steps);
  CaseOptions with_steps = options.spec;
  with_steps.overrides.push_back(fmt::format("time.steps={}", steps.front()));
  Case spec = read_case(with_steps);
  spec.settings.by_key.erase("time.steps");  // it stood in for the list
  if (spec.schedule.end == 0)
    spec.settings.find("time.end")->reject("must be positive for a study");

  const Certificate certificate = pass_gate(spec, options.json, out, err);
  const auto examine = [&](const auto& equation) {
    try {
      return study_case(spec, equation, steps, options, err);
    } catch (const IntegrationError& error) {  // of the ground state, since a study keeps its own
      if (options.json) out << failure_json(spec, certificate, Outcome::of(error));
      throw;
    }
  };
  const StudyResult result{spec, certificate, std::visit(examine, spec.equation)};

  out << (options.json ? study_json(result) : study_text(result));
  if (options.out && spec.space.ranks().is_first()) {
    const std::filesystem::path page = study_report(result).write(*options.out);
    write_file(*options.out / "summary.json", study_json(result));
    if (!options.json) out << "The report is " << page.string() << '\n';
  }
  if (!result.failed()) return exit_done;
  err << "ahat: failed: no reference could be computed: "
      << result.study.failed_reference.value().message << '\n';
  return exit_failed;
}

}  // namespace ahat::app
