#pragma once

#include <array>

#include "ahat/detail/function_ref.hpp"

#include "control/error_scale.hpp"
#include "control/rounding_probe.hpp"
#include "field_norms.hpp"

namespace ahat::detail {

/// Weighs the errors of each field by that field's own size, and takes the worst.
///
/// For each attempt at a step, call weigh() and then relative(). For one that is accepted, call
/// accept() and then reported().
class FieldScales {
 public:
  /// A step that has been solved.
  struct Step {
    double t;
    double h;
    const Fields& start;
    const Fields& end;
    PerField error;  ///< l2 norms, of the end
    double tolerance;
    double local_tolerance;  ///< the relative error that the step may add
  };

  /// The l2 norms of the change that a constant forcing makes in the step.
  using Response = FunctionRef<PerField(const Fields& forcing)>;

  explicit FieldScales(const Model& model);

  /// Forgets the last run.
  void reset() { fields_ = {}; }

  /// Finds the sizes for a step. Where G is not stiff, the response is h times the forcing.
  void weigh(const Step& step, Response response);
  void weigh(const Step& step);

  double size(int field) const { return fields_[field].size; }

  /// The largest of these l2 norms over the size of its field.
  double relative(const PerField& errors) const;

  /// The same for errors that do not add up, and so are held to the whole tolerance.
  double relative_inside(const PerField& errors, double tolerance) const;

  /// The fastest rate at which a field's norm falls in the step, or 0.
  double decay_rate() const;

  /// For each field of the step's end, its largest entry; or more, as far as its size has a floor.
  PerField peaks(const Fields& end) const;

  /// The changes of each field that a search for windows and pulses in the state passes over.
  static PerField negligible_changes(PerField peaks, double tolerance);

  void accept();

  /// The relative error that a run reports, for global errors with these l2 norms.
  double reported(const PerField& errors, double tolerance) const;

  void serialize(Archive& archive);

 private:
  /// The fall of a field's norm since it last rose.
  struct Descent {
    double peak = 0;
    double top_speed = 0;
    double speed = 0;  ///< in the last step

    /// Follows a step, and returns the size that the field has nearby in time.
    double follow(double start, double end, double h);
  };

  struct Field {
    ErrorScale scale;
    Descent descent;
    double noise_so_far = 0;

    // Of the last step that was weighed, as l2 norms.
    double start = 0;
    double end = 0;
    double noise = 0;
    double size = 0;           ///< for its local errors
    double reported_size = 0;  ///< for its global error
  };

  const Layout& layout_;
  int count_;
  FieldNorms norms_;
  RoundingProbe probe_;
  std::array<Field, max_components> fields_{};
  double h_ = 0;
};

}  // namespace ahat::detail
