#pragma once

#include "ground_state/preconditioner.hpp"
#include "ground_state/progress.hpp"
#include "ground_state/symmetry_class.hpp"

namespace ahat::detail::ground {

/// What all the solves of one search share.
struct Tools {
  SymmetryClass symmetries;
  Preconditioner preconditioner;
  Progress progress;

  /// Keeps the part of x that is tangent to the sphere at the state, and lies in the class.
  void constrain(const Hamiltonian& h, const State& state, Fields& x) {
    h.make_tangent(state, x);
    symmetries.project(x);
  }
};

}  // namespace ahat::detail::ground
