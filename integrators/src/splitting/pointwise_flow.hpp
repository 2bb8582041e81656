#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ahat/detail/model.hpp"

#include "field_norms.hpp"

namespace ahat::detail {

/// The flow of u' = G(u, t) + f(t) at a frozen t, tile by tile. It is the term's own if that has
/// one, and is otherwise computed to near rounding by Gragg's extrapolated midpoint rule.
class PointwiseFlow {
 public:
  explicit PointwiseFlow(const Model& model);

  /// Begins a series of substeps from the state u. All ranks call this together.
  void begin(const Fields& u);

  void set_time(double t);

  /// For a term that is not pointwise, this comes between set_time() and each substep from u.
  void prepare(const Fields& u) { term_->prepare(u, nullptr); }

  /// Follows the flow for the time τ, which may be negative.
  void follow(std::size_t tile, double tau, Tile u);

  /// The fastest decay or growth that a numerical flow has met in the series. It is infinite if the
  /// flow could not be computed. All ranks ask together.
  double stiffness() const;

  /// As TermEvaluator::resolving_step(), for a straight path from one state to the other.
  double resolving_step(const Fields& from, const Fields& to, double t, double h,
                        const PerField& negligible) const;

 private:
  void evaluate(std::size_t tile, ConstTile u, Tile g) const;
  void follow_numerically(std::size_t tile, double tau, Tile u);
  bool extrapolate(std::size_t tile, double tau, ConstTile u, ConstTile g, Tile change) const;
  void midpoint_rule(std::size_t tile, double tau, int steps, ConstTile u, ConstTile g,
                     Tile change) const;
  bool is_converged(ConstTile change, ConstTile correction, const PerField& noise) const;
  PerField noise_over(std::size_t tile, double tau, ConstTile u, ConstTile g) const;
  void respond(std::size_t tile, ConstTile u, ConstTile g, int field, ConstTile change,
               Tile difference) const;
  double rate_along(std::size_t tile, ConstTile u, ConstTile g, ConstTile change) const;

  const Model& model_;
  std::unique_ptr<TermEvaluator> term_;
  PerField peaks_{};           ///< max |u| of each field when the series began
  std::vector<double> rates_;  ///< the fastest in each tile
};

}  // namespace ahat::detail
