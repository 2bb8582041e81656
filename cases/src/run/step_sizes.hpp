#pragma once

#include <cstdint>
#include <vector>

#include "store/case_archive.hpp"

namespace ahat::detail::cases {

/// Keeps the sizes of any number of steps in bounded memory. Consecutive steps form groups, and
/// only the shortest and the longest step of each group are kept.
class StepSizes {
 public:
  struct Step {
    double end;
    double size;
  };

  /// Takes the end of the next step. The first starts at 0. A step too short to change t counts as
  /// long as the rounding of t.
  void add(double t);

  std::int64_t count() const { return steps_; }
  double last_end() const { return time_; }

  /// The steps that are kept, in the order of their ends.
  std::vector<Step> extremes() const;

  void serialize(CaseArchive& archive);

 private:
  struct Group {
    Step shortest;
    Step longest;

    void absorb(const Group& later);
  };

  std::vector<Group> groups_;
  std::int64_t group_size_ = 1;
  std::int64_t steps_ = 0;
  double time_ = 0;
};

}  // namespace ahat::detail::cases
