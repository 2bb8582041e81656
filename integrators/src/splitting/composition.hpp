#pragma once

#include <memory>

#include "ahat/certificate.hpp"
#include "ahat/detail/run_state.hpp"
#include "ahat/detail/status.hpp"
#include "ahat/summary.hpp"

#include "norms.hpp"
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

  /// The l2 norm of the last result.
  double norm() const { return norm_; }

  /// ‖a − b‖ in l2.
  double distance(const Fields& a, const Fields& b);

 private:
  const Model& model_;
  std::unique_ptr<Exponential> exponential_;
  PointwiseFlow pointwise_;
  TiledNorm norms_;
  double norm_ = 0;
};

}  // namespace ahat::detail
