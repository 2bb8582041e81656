#include "run/run_schedule.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace ahat::detail::cases {
namespace {

/// Two times or counts whose relative distance is within this are the same but for rounding.
constexpr double time_rounding = 1e-14;

/// A page cannot show more rows than this.
constexpr std::int64_t max_row_intervals = 250;

double fraction(std::int64_t part, std::int64_t whole) {
  return part > 0 ? static_cast<double>(part) / static_cast<double>(whole) : 0;
}

bool is_close(double a, double b, double tolerance = time_rounding) {
  return std::abs(a - b) <= tolerance * std::abs(b);
}

bool is_whole(double count) { return is_close(std::round(count), count); }

void override_with(Settings& settings, const std::string& key, const std::string& number) {
  apply_override({key, "", {Value::Kind::number, number}}, settings);
}

}  // namespace

double SnapshotTimes::time_of(std::int64_t snapshot) const {
  return end * fraction(snapshot, intervals);
}

std::int64_t SnapshotTimes::row_of(std::int64_t snapshot) const {
  const std::int64_t rows = std::min(intervals, max_row_intervals);
  return snapshot > 0 ? (2 * snapshot * rows + intervals) / (2 * intervals) : 0;
}

double SnapshotTimes::time_of_row(std::int64_t row) const {
  return end * fraction(row, row_of(intervals));
}

RunSchedule::RunSchedule(const ParsedCase& spec)
    : ends_{spec.schedule.end},
      steps_(spec.schedule.steps.value_or(0)),
      step_(spec.schedule.step.value_or(0)),
      tolerance_(spec.schedule.tolerance.value_or(0)),
      snapshots_(spec.schedule.end > 0 ? spec.snapshots : 0) {}

void RunSchedule::serialize(CaseArchive& archive) {
  archive.list("course_ends", ends_);
  archive.integer("course_steps", steps_);
  archive.number("course_step", step_);
  archive.number("course_tolerance", tolerance_);
  archive.integer("course_snapshots", snapshots_);
}

std::vector<std::string> RunSchedule::changes_in(const ParsedCase& spec) const {
  const RunSchedule wanted(spec);
  if (end() == 0 || wanted.end() == 0) return {};
  const bool same_steps = is_close(wanted.step_size(), step_size()) ||
                          (steps_ > 0 && fits(wanted.steps_, steps_, wanted.end()));
  std::vector<std::string> changes;
  if (wanted.tolerance_ != tolerance_ || !same_steps) {
    changes.push_back(
        fmt::format("{} has become {}", describe_stepping(), wanted.describe_stepping()));
  }
  if (!fits(wanted.snapshots_, snapshots_, wanted.end())) {
    changes.push_back(
        fmt::format("output.snapshots was {} up to t = {}, and is now {} up to t = {}", snapshots_,
                    ends_.front(), wanted.snapshots_, wanted.end()));
  }
  return changes;
}

std::vector<std::string> RunSchedule::extend(ParsedCase& spec) {
  Schedule& schedule = spec.schedule;
  if (end() == 0) *this = RunSchedule(spec);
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

SnapshotTimes RunSchedule::snapshots() const {
  if (snapshots_ == 0) return {end(), 0};
  const double count = scaled(snapshots_, end());
  if (is_whole(count)) return {end(), std::llround(count)};
  return {end() * (std::floor(count) / count), static_cast<std::int64_t>(count)};
}

std::uint64_t RunSchedule::stored_snapshots() const {
  if (end() == 0) return 1;
  const auto is_between = [&](double end) { return end <= this->end() && !snapshot_at(end); };
  return (snapshots_ > 0 ? snapshots().intervals + 1 : 0) +
         std::ranges::count_if(ends_, is_between);
}

/// A snapshot from before the end was changed has a differently rounded time, hence the tolerance.
std::optional<std::int64_t> RunSchedule::snapshot_at(double time) const {
  if (snapshots_ == 0) return std::nullopt;
  const std::int64_t snapshot = std::llround(scaled(snapshots_, time));
  const bool regular = is_close(time, snapshots().time_of(snapshot), 4 * time_rounding);
  return regular ? std::optional(snapshot) : std::nullopt;
}

double RunSchedule::scaled(std::int64_t count, double end) const {
  return static_cast<double>(count) * (end / ends_.front());
}

bool RunSchedule::fits(std::int64_t count, std::int64_t first_count, double end) const {
  const auto suits = [&](double any) {
    return is_close(static_cast<double>(count), scaled(first_count, any));
  };
  return suits(end) || std::ranges::any_of(ends_, suits);
}

double RunSchedule::step_size() const {
  return steps_ > 0 ? ends_.front() / static_cast<double>(steps_) : step_;
}

std::string RunSchedule::describe_stepping() const {
  if (tolerance_ > 0) return fmt::format("time.tolerance = {}", tolerance_);
  if (steps_ == 0) return fmt::format("time.step = {}", step_);
  return fmt::format("time.steps = {} up to t = {}", steps_, ends_.front());
}

}  // namespace ahat::detail::cases
