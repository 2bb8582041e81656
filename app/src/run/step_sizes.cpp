#include "run/step_sizes.hpp"

#include <cmath>
#include <utility>

namespace ahat::app {
namespace {

constexpr std::size_t max_groups = 512;

}  // namespace

void StepSizes::Group::absorb(const Group& later) {
  if (later.shortest.size < shortest.size) shortest = later.shortest;
  if (later.longest.size > longest.size) longest = later.longest;
}

void StepSizes::add(double t) {
  const double rounding = std::nextafter(t, HUGE_VAL) - t;
  const Step step{t, t > time_ ? t - time_ : rounding};
  time_ = t;
  if (steps_++ % group_size_ != 0) {
    groups_.back().absorb({step, step});
    return;
  }
  if (groups_.size() == max_groups) {
    for (std::size_t k = 0; k < max_groups / 2; ++k) {
      groups_[k] = groups_[2 * k];
      groups_[k].absorb(groups_[2 * k + 1]);
    }
    groups_.resize(max_groups / 2);
    group_size_ *= 2;
  }
  groups_.push_back({step, step});
}

Series StepSizes::series() const {
  Series series{.trace = steps_ > 60 ? Trace::line : Trace::line_and_markers};
  const auto mark = [&](const Step& step) {
    series.x.push_back(step.end);
    series.y.push_back(step.size);
  };
  for (auto [first, second] : groups_) {
    if (second.end < first.end) std::swap(first, second);
    mark(first);
    if (first.end != second.end || first.size != second.size) mark(second);
  }
  return series;
}

void StepSizes::exchange(Record& record) {
  record.table("report_step_groups", groups_);
  record.integer("report_step_group_size", group_size_);
  record.integer("steps", steps_);
  record.number("time", time_);
}

}  // namespace ahat::app
