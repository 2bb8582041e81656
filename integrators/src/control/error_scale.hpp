#pragma once

#include <string>

#include "ahat/detail/archive.hpp"

namespace ahat::detail {

/// The size of one field that its errors are relative to. It follows a decay to any depth, and has
/// a floor only where the field passes through zero, rises from nothing or dies out.
class ErrorScale {
 public:
  /// A step that has been solved, with l2 norms.
  struct Step {
    double t;
    double h;
    double start;
    double end;
    double error;
  };

  /// For the step's local errors.
  double of(const Step& step, double tolerance);

  /// The largest norm so far.
  double largest() const { return largest_; }

  /// An error below this is the rounding of that.
  double rounding() const;

  void serialize(Archive& archive, const std::string& suffix = "");

 private:
  double largest_ = 0;
  double coming_size_ = 0;  ///< of a solution that is rising from nothing
  double coming_time_ = 0;
};

}  // namespace ahat::detail
