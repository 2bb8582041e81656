#pragma once

#include <memory>

#include "ahat/certificate.hpp"
#include "ahat/detail/run_state.hpp"
#include "ahat/detail/status.hpp"
#include "ahat/summary.hpp"

#include "field_norms.hpp"
#include "splitting/pointwise_flow.hpp"

namespace ahat::detail {

/// An interval of time, within which the data are evaluated only in a window.
struct StepInterval {
  double t = 0;
  double h = 0;
  TimeWindow window{};
};

/// Composes the flows of L and of the pointwise terms into steps of a splitting method.
///
/// Time passes with the flow of L, and stands still during the other. That makes the equation an
/// autonomous one, on which the method has its full order.
class Composition {
 public:
  /// Throws InputError if the model cannot be split.
  explicit Composition(const Model& model);

  const Model& model() const { return model_; }
  const PointwiseFlow& pointwise() const { return pointwise_; }
  double spectral_radius() const { return exponential_->spectral_radius(); }

  /// Covers the interval in so many equal steps. `to` may be `from`.
  Status advance(const Certificate& method, StepInterval interval, int steps, const Fields& from,
                 Fields& to, Work& work);

  /// The l2 norms of the last result.
  const PerField& norms() const { return last_norms_; }

  /// Those of any state, and of a − b.
  PerField norms_of(const Fields& x) { return norms_.of(x); }
  PerField distances(const Fields& a, const Fields& b) { return norms_.of_difference(a, b); }

 private:
  void pause(Fields& u);

  const Model& model_;
  std::unique_ptr<Exponential> exponential_;
  PointwiseFlow pointwise_;
  FieldNorms norms_;
  PerField last_norms_{};
};

/// The l2 norm of a whole state, from those of its fields.
double joint_norm(const PerField& norms);

/// Those from a state that could not be computed.
PerField infinite_distances();

}  // namespace ahat::detail
