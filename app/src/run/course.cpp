#include "run/course.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace ahat::app {
namespace {

constexpr double course_rounding = 1e-14;

bool is_close(double a, double b, double tolerance = course_rounding) {
  return std::abs(a - b) <= tolerance * std::abs(b);
}

bool is_whole(double count) { return is_close(std::round(count), count); }

void override_with(Settings& settings, const std::string& key, const std::string& number) {
  apply_override({key, "", {Value::Kind::number, number}}, settings);
}

}  // namespace

Course::Course(const Case& spec)
    : ends_{spec.schedule.end},
      steps_(spec.schedule.steps.value_or(0)),
      step_(spec.schedule.step.value_or(0)),
      tolerance_(spec.schedule.tolerance.value_or(0)),
      snapshots_(spec.schedule.end > 0 ? spec.snapshots : 0) {}

void Course::exchange(Record& record) {
  record.list("course_ends", ends_);
  record.integer("course_steps", steps_);
  record.number("course_step", step_);
  record.number("course_tolerance", tolerance_);
  record.integer("course_snapshots", snapshots_);
}

std::vector<std::string> Course::changes_in(const Case& spec) const {
  const Course wanted(spec);
  if (end() == 0 || wanted.end() == 0) return {};
  const bool same_steps = is_close(wanted.step_size(), step_size()) ||
                          (steps_ > 0 && fits(wanted.steps_, steps_, wanted.end()));
  std::vector<std::string> changes;
  if (wanted.tolerance_ != tolerance_ || !same_steps) {
    changes.push_back(fmt::format("{} has become {}", describe_pace(), wanted.describe_pace()));
  }
  if (!fits(wanted.snapshots_, snapshots_, wanted.end())) {
    changes.push_back(
        fmt::format("output.snapshots was {} up to t = {}, and is now {} up to t = {}", snapshots_,
                    ends_.front(), wanted.snapshots_, wanted.end()));
  }
  return changes;
}

std::vector<std::string> Course::extend(Case& spec) {
  Schedule& schedule = spec.schedule;
  if (end() == 0) *this = Course(spec);
  if (schedule.end == 0) return {};
  if (schedule.end != end()) ends_.push_back(schedule.end);
  const Setting& end_setting = *spec.settings.find("time.end");
  if (scaled(snapshots_, end()) > max_snapshots + 0.5) {
    end_setting.reject(
        fmt::format("at the run's spacing, that passes the limit of {} snapshots", max_snapshots));
  }
  if (tolerance_ == 0 && end() / step_size() > max_steps) {
    end_setting.reject(fmt::format("that passes the limit of {} steps", max_steps));
  }

  std::vector<std::string> kept;
  const auto keep = [&](const std::string& key, auto& value, auto wanted) {
    if (value == wanted) return;
    value = wanted;
    override_with(spec.settings, key, fmt::format("{}", wanted));
    kept.push_back(fmt::format("{} = {}", key, wanted));
  };
  if (steps_ > 0 && is_whole(scaled(steps_, end()))) {
    keep("time.steps", schedule.steps, std::llround(scaled(steps_, end())));
    schedule.step.reset();
  } else if (tolerance_ == 0) {
    keep("time.step", schedule.step, step_size());
    schedule.steps.reset();
  }
  keep("output.snapshots", spec.snapshots, snapshots().intervals);
  return kept;
}

Snapshots Course::snapshots() const {
  if (snapshots_ == 0) return {end(), 0};
  const double count = scaled(snapshots_, end());
  if (is_whole(count)) return {end(), std::llround(count)};
  return {end() * (std::floor(count) / count), static_cast<std::int64_t>(count)};
}

/// A snapshot that was taken for another end has had its time rounded otherwise.
std::optional<std::int64_t> Course::snapshot_at(double time) const {
  if (snapshots_ == 0) return std::nullopt;
  const std::int64_t snapshot = std::llround(scaled(snapshots_, time));
  const bool regular = is_close(time, snapshots().time_of(snapshot), 4 * course_rounding);
  return regular ? std::optional(snapshot) : std::nullopt;
}

double Course::scaled(std::int64_t count, double end) const {
  return static_cast<double>(count) * (end / ends_.front());
}

bool Course::fits(std::int64_t count, std::int64_t first_count, double end) const {
  const auto suits = [&](double any) {
    return is_close(static_cast<double>(count), scaled(first_count, any));
  };
  return suits(end) || std::ranges::any_of(ends_, suits);
}

double Course::step_size() const {
  return steps_ > 0 ? ends_.front() / static_cast<double>(steps_) : step_;
}

std::string Course::describe_pace() const {
  if (tolerance_ > 0) return fmt::format("time.tolerance = {}", tolerance_);
  if (steps_ == 0) return fmt::format("time.step = {}", step_);
  return fmt::format("time.steps = {} up to t = {}", steps_, ends_.front());
}

}  // namespace ahat::app
