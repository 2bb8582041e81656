#include "stepping/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ahat/detail/model.hpp"

#include "stepping/schedule.hpp"

namespace ahat::detail {
namespace {

/// The error is promised to be below ten times the tolerance. This leaves room for a poor estimate.
constexpr double trusted_multiple = 7;

/// A solution this large has left every physical scale, and its square is about to overflow.
constexpr double overflowing_peak = 1e100;

/// Once t stalls, a bounded solution stops changing. Even a logarithmic blow-up grows by more.
constexpr double blow_up_growth = 1.1;

/// A true blow-up loses its accuracy only at the last moment, within this part of the run so far.
/// One that grows from rounding errors needs several of its 37 e-foldings to go on from there.
constexpr double last_moment = 0.01;

bool has_several_fields(const Engine& engine) { return engine.model().shape().components > 1; }

/// What Peaks are of.
const char* name_of_peak(const Engine& engine) {
  return has_several_fields(engine) ? "the largest modulus of any field" : "|u|";
}

std::string remedy_for_rounding(const Engine& engine) {
  const bool has_symbol = std::ranges::count(engine.model().coverage().covered, "symbol") > 0;
  const bool direct = engine.model().linear().direct_cost() != DirectCost::unavailable;
  return fmt::format(
      "set {}method.solver = \"sparse\"{}",
      engine.certificate().splitting() ? "method.integrator = \"collocation\" and " : "",
      direct       ? ""
      : has_symbol ? ", on one rank, with a difference scheme and without a symbol"
                   : ", on one rank and with a difference scheme");
}

/// The advice for magnified errors. `otherwise` applies if they come from the method.
std::string remedy_for_growth(const Engine& engine, const std::string& otherwise) {
  if (engine.traits().local_rounding || engine.model().shape().parts == 2) {
    return "To lessen that, " + otherwise;
  }
  return fmt::format(
      "If the solution is unstable where it is near 0, the cause is the rounding of the "
      "transforms, "
      "which reaches every point: {}. Otherwise {}",
      remedy_for_rounding(engine), otherwise);
}

/// The error is in proportion to the tolerance, as long as it is small.
std::string inaccuracy_warning(const Engine& engine, double tolerance) {
  const auto [error, time] = engine.run_state().findings.output_error;
  const double enough = tolerance * (tolerance / error) / 2;
  const double advice = std::max(std::pow(10.0, std::floor(std::log10(enough))), least_tolerance);
  const double expected = std::max(error * (advice / tolerance), tolerance);
  std::string remedy =
      fmt::format("set time.tolerance = {:.0e}, for an error of about {:.0e}", advice, expected);
  if (error >= 1) remedy = "lower time.tolerance, or shorten the run";
  if (advice >= tolerance)
    remedy = "shorten the run, since the tolerance is at the level of rounding";
  return fmt::format(
      "the result may miss the tolerance, because the equation magnifies errors or piles them up: "
      "at t = {:.6g} the "
      "relative error{} is {}. {}",
      time, has_several_fields(engine) ? " of the fields" : "",
      error < 1 ? fmt::format("about {:.1e}", error) : "as large as the solution",
      remedy_for_growth(engine, remedy));
}

std::string cause_of_short_steps(const Engine& engine) {
  const Model::Traits traits = engine.model().traits();
  std::string cause;
  if (engine.traits().extrapolates) {
    cause +=
        "A linearly implicit method needs short steps if its rate is stiff: set method.integrator "
        "= "
        "\"collocation\". ";
  }
  if (engine.certificate().splitting()) {
    cause +=
        "Splitting needs short steps for a potential or a rate that is steep or rough: set "
        "method.integrator = \"collocation\". ";
  } else if (std::ranges::count(engine.certificate().method().c(), 0.0) > 0) {
    cause +=
        "A node at 0 magnifies the stiffest modes between the ends of a step: take gauss or radau "
        "nodes. ";
  }
  cause += engine.model().shape().parts == 2
               ? "Rough data excite waves far faster than the solution, which the tolerance makes "
                 "the steps follow: look for a kink or a jump in the initial state, also at the "
                 "edges of the box, or for a state that reaches into a steep wall, and smooth it. "
               : "A term that jumps with u, such as (u < 1), can switch on and off without end: "
                 "smooth it, as in (1 - tanh((u - 1)/0.001))/2. Nodes other than radau do not damp "
                 "rough data. ";
  if (has_several_fields(engine)) {
    cause += "Each field must meet the tolerance at its own size, so look at the small ones too. ";
  }
  if (!traits.is_pointwise) {
    cause += "A term with derivatives may be stiff: move its linear part into the symbol. ";
  }
  if (traits.time_dependence == TimeDependence::formulas) {
    cause += "A sharp edge that moves needs a step for each point that it passes: smooth it. ";
  }
  if (traits.time_dependence == TimeDependence::callables) {
    cause += "If a function jumps in t, give those times as time.stops. ";
  }
  return cause + "Otherwise raise time.tolerance, or take a higher order";
}

void add_warnings_of_splitting(const Findings& findings, std::vector<std::string>& warnings) {
  if (const auto [safe_step, time] = findings.resonance; findings.resonance) {
    warnings.push_back(fmt::format(
        "the result may be wrong from t = {:.6g} on: short waves resonate with the steps of the "
        "splitting, or are not resolved by them. Take steps below {:.3g}, or set time.tolerance",
        time, safe_step));
  }
  if (findings.amplification) {
    warnings.push_back(
        fmt::format("the result may be wrong from t = {:.6g} on: the backward substeps of the "
                    "splitting amplify what the equation damps. Take shorter steps, or order 2",
                    findings.amplification.time));
  }
}

}  // namespace

std::string crawl_warning(const Engine& engine) {
  const auto [steps, time] = engine.run_state().findings.crawl;
  return fmt::format("the run crawls: at its pace at t = {:.6g}, it needs {:.0e} more steps. {}",
                     time, steps, cause_of_short_steps(engine));
}

std::vector<std::string> warnings_of(const Engine& engine, std::optional<double> tolerance,
                                     bool condition_met) {
  const Findings& findings = engine.run_state().findings;
  std::vector<std::string> warnings;
  if (findings.crawl) warnings.push_back(crawl_warning(engine));
  if (tolerance && findings.output_error.value > trusted_multiple * *tolerance) {
    warnings.push_back(inaccuracy_warning(engine, *tolerance));
  }
  if (const auto [error, time] = findings.interpolation; findings.interpolation) {
    warnings.push_back(fmt::format(
        "snapshots between the ends of a step are far less accurate than the steps: the relative "
        "error near t = {:.6g} is about {:.0e}. Set time.tolerance, which covers the snapshots, or "
        "{}",
        time, error,
        condition_met ? "shorten the steps. The final state lies within a step too, since a "
                        "condition ended the run"
                      : "take a whole number of steps for each snapshot"));
  }
  if (findings.rounding) {
    warnings.push_back(fmt::format(
        "the result may be wrong from t = {:.6g} on: the solution is unstable where it is near 0, "
        "and "
        "magnifies the rounding of the transforms there. To keep rounding errors local, {}",
        findings.rounding.time, remedy_for_rounding(engine)));
  }
  if (findings.extrapolation) {
    warnings.push_back(fmt::format(
        "the linearly implicit method passed its extrapolation limit at t = {:.6g}, so the result "
        "may be wrong. Take fewer stages and shorter steps, or set method.integrator = "
        "\"collocation\"",
        findings.extrapolation.time));
  }
  if (findings.breakpoint) {
    warnings.push_back(
        fmt::format("a formula jumps or kinks at t = {:.12g}, within a step, so the method loses "
                    "its order. Add "
                    "such times to time.stops, or set time.tolerance, which finds them all",
                    findings.breakpoint.time));
  }
  if (findings.pulse) {
    warnings.push_back(
        fmt::format("the step from t = {:.6g} is too long to see a pulse or a cycle in a formula, "
                    "so the result "
                    "may be wrong. Set time.tolerance, or take shorter steps",
                    findings.pulse.time));
  }
  add_warnings_of_splitting(findings, warnings);
  return warnings;
}

IntegrationError step_error(const Engine& engine, Status status, const Summary& so_far, double h,
                            double peak) {
  const std::string where = fmt::format("in step {}, from t = {:.9g} to {:.9g}", so_far.steps + 1,
                                        so_far.time, so_far.time + h);
  const bool overflows = peak > overflowing_peak;
  std::string message;
  if (overflows || status == Status::not_finite) {
    message = "the solution stopped being finite " + where +
              (overflows ? "" : ": a term is infinite or undefined at some stage");
  } else if (engine.certificate().splitting()) {
    message = "the pointwise terms could not be followed " + where +
              ": they are too stiff or too rough for splitting, or the solution blows up";
  } else {
    message = "the stage equations could not be solved " + where +
              (status == Status::false_root
                   ? ": the equation can grow faster than so long a step can follow"
                   : ": the step is too long for the nonlinear term");
  }
  if (engine.run_state().findings.extrapolation) {
    message += ". The linearly implicit method had passed its extrapolation limit";
  }
  if (!so_far.certified) message += ". The method is not certified, and may be the cause";
  return {overflows ? Failure::blow_up : Failure::solver_failed, so_far, message};
}

IntegrationError stall_error(const Engine& engine, const Summary& so_far, double elapsed,
                             Peaks peaks, std::optional<double> steps_to_come) {
  const RunState& run = engine.run_state();
  const std::string where = fmt::format("at t = {:.9g}, in step {}", so_far.time, so_far.steps + 1);
  const auto failed = [&](const std::string& message) {
    return IntegrationError(Failure::solver_failed, so_far, message);
  };

  const bool unbounded = run.stall_peak > 0 && peaks.present > blow_up_growth * run.stall_peak &&
                         peaks.present > peaks.initial;
  const Finding lost = run.findings.accuracy_lost;
  if (unbounded && lost && so_far.time - lost.time > last_moment * elapsed) {
    return failed(fmt::format(
        "the run breaks down {}, and the true solution may well be bounded: the equation had "
        "magnified errors to the size of the solution by t = {:.6g}. {}",
        where, lost.time, remedy_for_growth(engine, "lower time.tolerance")));
  }
  if (unbounded) {
    return {Failure::blow_up, so_far,
            fmt::format("the solution blows up {}: {} has grown from {:.3g} to {:.3g}, and the "
                        "steps have shrunk to the rounding of t",
                        where, name_of_peak(engine), peaks.initial, peaks.present)};
  }
  if (peaks.present > overflowing_peak) {
    return {Failure::blow_up, so_far,
            fmt::format("the solution overflows {}: {} has grown from {:.3g} to {:.3g}", where,
                        name_of_peak(engine), peaks.initial, peaks.present)};
  }
  if (steps_to_come) {
    return failed(fmt::format("the run was stopped {}, since it would need {:.0e} more steps. {}",
                              where, *steps_to_come, cause_of_short_steps(engine)));
  }
  return failed(fmt::format(
      "no step meets the tolerance {}, however short: a coefficient may be singular or not finite "
      "there",
      where));
}

}  // namespace ahat::detail
