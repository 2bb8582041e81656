#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "case/parsed_case.hpp"
#include "store/case_archive.hpp"

namespace ahat::detail::cases {

/// The times k end/intervals, for k = 0…intervals. Plots merge them into a bounded number of rows.
struct SnapshotTimes {
  double end = 0;
  std::int64_t intervals = 0;

  double time_of(std::int64_t snapshot) const;
  std::int64_t row_of(std::int64_t snapshot) const;
  double time_of_row(std::int64_t row) const;
};

/// How a run divides its time. A run that is given another end keeps the size of its steps, or its
/// tolerance, and the spacing of its snapshots.
class RunSchedule {
 public:
  explicit RunSchedule(const ParsedCase& spec);

  void serialize(CaseArchive& archive);

  double end() const { return ends_.back(); }

  /// What the case has changed besides its end. A count of steps or snapshots is no change if it
  /// fits the new end, or any earlier one.
  std::vector<std::string> changes_in(const ParsedCase& spec) const;

  /// Takes the case's end, and gives the case the steps and snapshots that go with it. Returns the
  /// keys that this changes, with their values. Throws InputError if they pass a limit.
  std::vector<std::string> extend(ParsedCase& spec);

  /// Takes the moment at which time.stop_when has ended the run as its end.
  void end_at(double time) {
    if (time != end()) ends_.push_back(time);
  }

  /// The snapshots on the regular spacing. If the end lies between two of them, it is stored too.
  SnapshotTimes snapshots() const;

  /// Their number, with the ends that lie between them.
  std::uint64_t stored_snapshots() const;

  /// Which of snapshots() was taken at this time, if any.
  std::optional<std::int64_t> snapshot_at(double time) const;

 private:
  /// A count of steps or snapshots up to the first end, scaled in proportion to another end.
  double scaled(std::int64_t count, double end) const;
  bool fits(std::int64_t count, std::int64_t first_count, double end) const;
  double step_size() const;
  std::string describe_stepping() const;

  std::vector<double> ends_;  ///< every end that the run has had

  // These four are as they were for the first end, and 0 where they were not given.
  std::int64_t steps_;
  double step_;
  double tolerance_;
  std::int64_t snapshots_;
};

}  // namespace ahat::detail::cases
