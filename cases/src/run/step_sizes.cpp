#include "run/step_sizes.hpp"

#include <cmath>
#include <utility>

namespace ahat::detail::cases {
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

std::vector<StepSizes::Step> StepSizes::extremes() const {
  std::vector<Step> steps;
  for (auto [first, second] : groups_) {
    if (second.end < first.end) std::swap(first, second);
    steps.push_back(first);
    if (first.end != second.end || first.size != second.size) steps.push_back(second);
  }
  return steps;
}

void StepSizes::serialize(CaseArchive& archive) {
  archive.table("report_step_groups", groups_);
  archive.integer("report_step_group_size", group_size_);
  archive.integer("steps", steps_);
  archive.number("time", time_);
}

}  // namespace ahat::detail::cases
