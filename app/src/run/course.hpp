#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "case/case.hpp"
#include "run/album.hpp"
#include "store/record.hpp"

namespace ahat::app {

/// How a run divides its time. A run that is given another end keeps the size of its steps, or its
/// tolerance, and the spacing of its snapshots.
class Course {
 public:
  explicit Course(const Case& spec);

  void exchange(Record& record);

  double end() const { return ends_.back(); }

  /// What the case has changed besides its end. A count of steps or snapshots is no change if it
  /// fits the new end, or any earlier one.
  std::vector<std::string> changes_in(const Case& spec) const;

  /// Takes the case's end, and gives the case the steps and snapshots that go with it. Returns the
  /// keys that this changes, with their values. Throws InputError if they pass a limit.
  std::vector<std::string> extend(Case& spec);

  /// Those on the regular spacing. An end that lies between two of them has one more.
  Snapshots snapshots() const;

  /// Which of snapshots() was taken at this time, if any.
  std::optional<std::int64_t> snapshot_at(double time) const;

 private:
  /// A count for the first end, in proportion for another.
  double scaled(std::int64_t count, double end) const;
  bool fits(std::int64_t count, std::int64_t first_count, double end) const;
  double step_size() const;
  std::string describe_pace() const;

  std::vector<double> ends_;  ///< every end that the run has had

  // As they were for the first end, and 0 where they were not given.
  std::int64_t steps_;
  double step_;
  double tolerance_;
  std::int64_t snapshots_;
};

}  // namespace ahat::app
