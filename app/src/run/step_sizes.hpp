#pragma once

#include <cstdint>
#include <vector>

#include "report/figure.hpp"
#include "store/record.hpp"

namespace ahat::app {

/// The sizes of any number of steps, in bounded memory: of each group of consecutive steps, the
/// shortest and the longest.
class StepSizes {
 public:
  /// Takes the end of the next step. The first starts at 0. A step too short to change t counts as
  /// long as the rounding of t.
  void add(double t);

  /// Each size over the end of its step.
  Series series() const;

  void exchange(Record& record);

 private:
  struct Step {
    double end;
    double size;
  };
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

}  // namespace ahat::app
