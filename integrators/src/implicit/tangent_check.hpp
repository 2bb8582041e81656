#pragma once

#include "implicit/newton_system.hpp"

namespace ahat::detail {

/// Compares the term of one real field with its tangent, on one tile and point by point. The other
/// fields stay as they are, and the tiles that it takes hold only this one.
///
/// Newton's method trusts the tangent twice: for its correction, and for the error that a residual
/// means. Both fail if the term saturates, kinks or has a pole. Left to itself, a point obeys
/// the scalar equation x/effective_step − (G(U + x) − G(U)) = R, which is cheap to try.
class TangentCheck {
 public:
  /// The system has been linearised at z.
  TangentCheck(const Layout& layout, const StageEquations& equations, const NewtonSystem& system,
               const Fields& z, std::size_t tile, int field);

  /// Shortens each entry of a correction that overshoots the root of its scalar equation, or passes
  /// a pole or the end of G's domain. True if there was any.
  bool limit(Tile correction) const;

  /// Sets the error that each entry of the residual means: its distance from that root.
  void bound_errors(ConstTile residual, Tile errors) const;

 private:
  /// response = x/effective_step − (G(U + x) − G(U)), which is infinite beyond a pole.
  void respond(ConstTile x, Tile response) const;

  const Layout& layout_;
  const TermEvaluator& term_;
  const NewtonSystem& system_;
  bool may_have_poles_;
  std::size_t tile_;
  ConstTile u_;
  ConstTile z_;
  int field_;
  Scratch scratch_;
  ConstTile own_z_;
  ConstTile own_g_;
  const double* scales_;
};

}  // namespace ahat::detail
