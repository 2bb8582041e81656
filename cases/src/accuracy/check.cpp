#include "accuracy/check.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"

#include "accuracy/nested_grid.hpp"
#include "accuracy/reference.hpp"
#include "case/tables.hpp"

namespace ahat::detail::cases {
namespace {

/// A difference counts as measured once it is so many times the references' own errors.
constexpr double resolving_margin = 10;

/// No reference is refined beyond this accuracy, near which the rounding of a run sets in.
constexpr double sufficient_accuracy = 1e-12;

/// With a tolerance, the error in time is promised to be within so many times it.
constexpr double promised_factor = 10;

/// Why an error cannot be measured. All ranks throw it together.
class Unmeasurable : public Error {
 public:
  using Error::Error;
};

/// The distance between two solutions, and how far the references' own errors may have moved it.
struct Difference {
  double size = 0;
  double uncertainty = 0;

  bool is_resolved() const { return size >= resolving_margin * uncertainty; }
  bool is_final() const { return is_resolved() || uncertainty <= sufficient_accuracy; }
};

MeasuredError unmeasured(std::string_view reason) {
  return {std::nullopt, fmt::format("not measured: {}", reason)};
}

/// The error is `factor` times the difference. One that is not resolved gives only a bound.
MeasuredError measured(const Difference& difference, double factor, std::string_view against) {
  if (difference.is_resolved()) {
    const double error = factor * difference.size;
    return {error, fmt::format("an error of {:.1e}, against {}", error, against)};
  }
  const double bound = factor * (difference.size + difference.uncertainty);
  return {bound, fmt::format("an error of at most {:.1e}, against {}", bound, against)};
}

/// Richardson's rule: if refining by r divides the error by rᵖ, the coarse grid's error is the
/// difference times 1/(1 − r⁻ᵖ). The least r among the axes gives the largest factor.
double richardson_factor(const Grid& grid) {
  if (grid.scheme() == Scheme::spectral) return 1;
  const int order = grid.scheme() == Scheme::fd4 ? 4 : 2;
  const int ratio = refinement_ratio(std::ranges::min(grid.axes(), {}, refinement_ratio));
  return 1 / (1 - std::pow(ratio, -order));
}

/// Why the case cannot be posed on more points, if it cannot.
std::optional<std::string> obstacle_to_refining(const ParsedCase& spec,
                                                const std::optional<std::string>& random_key) {
  if (spec.settings.has_table("mesh")) return "a mesh is not refined here: run a finer one";
  if (spec.space.grid() == nullptr) return "a mesh cannot be refined from its matrices";
  for (const auto& [key, setting] : spec.settings.by_key) {
    const std::vector<Setting> items = setting.items();
    const auto data = std::ranges::find_if(items, &Value::is_data, &Setting::value);
    if (data == items.end()) continue;
    return fmt::format("{} comes from {}, and has no values on a finer grid", key,
                       data->value.array ? "an array" : "a file");
  }
  if (random_key) return *random_key + " draws random numbers, which differ on a finer grid";
  return std::nullopt;
}

template <class Scalar>
class ErrorChecker {
 public:
  ErrorChecker(const ParsedCase& spec, std::int64_t steps, const ProgressCallback& progress)
      : spec_(spec),
        equation_(std::get<CaseProblem<Scalar>>(spec.equation)),
        ranks_(spec.space.ranks()),
        steps_(steps),
        progress_(progress) {}

  CheckResult check(const Vector<Scalar>& u) && {
    check_.time = guarded("time", [&] { return error_in_time(u); });
    if (const auto obstacle = obstacle_to_refining(spec_, equation_.random_key)) {
      check_.space = unmeasured(*obstacle);
    } else if (!check_.time.error) {
      check_.space = unmeasured("it needs the finer run in time");
    } else {
      check_.space = guarded("space", [&] { return error_in_space(*spec_.space.grid()); });
    }
    return std::move(check_);
  }

 private:
  using Reference = ReferenceSolution<Scalar>;

  /// A finer run that fails leaves an error unknown, with a warning. A failure that only some of
  /// the ranks have met cannot be mended, and ends the command.
  template <class Measure>
  MeasuredError guarded(std::string_view dimension, const Measure& measure) {
    const auto unknown = [&](std::string_view reason, bool on_all_ranks) {
      std::string warning =
          fmt::format("--check could not measure the error in {}: {}", dimension, reason);
      if (!on_all_ranks) throw InputError(warning + "\nThe run's own results have been written.");
      check_.warnings.push_back(std::move(warning));
      return unmeasured(reason);
    };
    try {
      return measure();
    } catch (const Unmeasurable& error) {
      return unknown(error.what(), true);
    } catch (const IntegrationError& error) {  // of a ground state
      return unknown(error.what(), true);
    } catch (const InputError& error) {
      return unknown(error.what(), ranks_.size() == 1);
    } catch (const std::bad_alloc&) {
      return unknown("there is too little memory", ranks_.size() == 1);
    }
  }

  MeasuredError error_in_time(const Vector<Scalar>& u) {
    require_room(static_cast<double>(spec_.space.points().total));
    Reference& reference = coarse_.emplace(solve(spec_.space, equation_, "Check"));
    if (spec_.schedule.end == 0) return {0.0, "no error, since the run takes no steps"};
    const auto compare = [&] {
      return Difference{worst_error(equation_.problem, u, state_of(reference)),
                        reference.accuracy()};
    };
    while (!compare().is_final() && reference.refine()) {
    }
    const Difference difference = compare();
    const auto& tolerance = spec_.schedule.tolerance;
    if (tolerance && difference.size - difference.uncertainty > promised_factor * *tolerance) {
      check_.warnings.push_back(
          fmt::format("--check finds an error in time of {:.1e}, more than {} times the tolerance "
                      "{:g}; lower time.tolerance, and check again",
                      difference.size, promised_factor, *tolerance));
    }
    return measured(difference, 1,
                    fmt::format("a run at the tolerance {:.0e}", reference.tolerance()));
  }

  /// The error in time of the run itself has no part in this, since two references are compared.
  MeasuredError error_in_space(const Grid& grid) {
    const std::vector<Axis> axes = refined(grid.axes());
    double points = 1;
    for (const Axis& axis : axes) points *= static_cast<double>(axis.points);
    require_room(points);
    const CaseDomain space{Grid(axes, grid.scheme(), ranks_, grid.geometry()), &ranks_};
    Warnings repeated;  // the run has given them
    const AnyCaseProblem equation =
        read_equation(spec_.settings, NumberReader(spec_.settings),
                      read_equation_type(spec_.settings), space, repeated);
    Reference& coarse = coarse_.value();
    Reference fine = solve(space, std::get<CaseProblem<Scalar>>(equation), "Check on a finer grid");
    const auto compare = [&] {
      const Vector<Scalar> truth = on_coarse_grid(state_of(fine), grid);
      return Difference{worst_error(equation_.problem, state_of(coarse), truth),
                        std::max(coarse.accuracy(), fine.accuracy())};
    };
    while (!compare().is_final() &&
           (fine.accuracy() > coarse.accuracy() ? fine : coarse).refine()) {
    }
    return measured(compare(), richardson_factor(grid), "a run on " + space.describe());
  }

  Vector<Scalar> on_coarse_grid(const Vector<Scalar>& fine, const Grid& grid) const {
    const int fields = equation_.problem.fields();
    const Index fine_points = fine.size() / fields;
    Vector<Scalar> state(equation_.problem.size());
    for (int c = 0; c < fields; ++c) {
      state.segment(c * grid.size(), grid.size()) =
          at_coarse_points<Scalar>(fine.segment(c * fine_points, fine_points), grid.axes(), ranks_);
    }
    return state;
  }

  void require_room(double points) const {
    const double bytes = reference_memory(points, points / ranks_.size(),
                                          model_of(equation_.problem)->shape().reals());
    std::string shortage;
    try {
      require_memory(bytes, "the finer run", ranks_.on_this_machine());
    } catch (const InputError& error) {
      shortage = error.what();
    }
    if (!ranks_.any(!shortage.empty())) return;
    throw Unmeasurable(shortage.empty() ? "another rank has too little memory" : shortage);
  }

  Reference solve(const CaseDomain& space, const CaseProblem<Scalar>& equation,
                  const std::string& task) const {
    Vector<Scalar> initial = equation.problem.sample_fields(equation.initial);
    if (ranks_.any(!initial.allFinite())) {
      throw Unmeasurable(
          fmt::format("{} is not finite on {}",
                      spec_.settings.fields.empty() ? "equation.initial" : "the initial state",
                      space.describe()));
    }
    find_ground_state(spec_, equation.problem, initial,
                      [&](double fraction) { progress_(task + ": ground state", fraction); });
    return {equation.problem, std::move(initial), spec_.integrator, spec_.schedule, steps_, task,
            progress_};
  }

  static const Vector<Scalar>& state_of(const Reference& reference) {
    if (const auto& failure = reference.failure()) {
      throw Unmeasurable("the finer run failed: " + failure->message);
    }
    return reference.state();
  }

  const ParsedCase& spec_;
  const CaseProblem<Scalar>& equation_;
  const Ranks& ranks_;
  std::int64_t steps_;
  const ProgressCallback& progress_;
  std::optional<Reference> coarse_;
  CheckResult check_;
};

}  // namespace

CheckResult skipped_check(std::string_view reason) {
  return {unmeasured(reason), unmeasured(reason)};
}

template <StateScalar Scalar>
CheckResult check_errors(const ParsedCase& spec, const Vector<Scalar>& u, std::int64_t steps,
                         const ProgressCallback& progress) {
  return ErrorChecker<Scalar>(spec, steps, progress).check(u);
}

template CheckResult check_errors(const ParsedCase&, const Vector<double>&, std::int64_t,
                                  const ProgressCallback&);
template CheckResult check_errors(const ParsedCase&, const Vector<Complex>&, std::int64_t,
                                  const ProgressCallback&);

}  // namespace ahat::detail::cases
