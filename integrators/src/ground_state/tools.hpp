#pragma once

#include <functional>
#include <utility>

#include "ground_state/node_removal.hpp"
#include "ground_state/preconditioner.hpp"
#include "ground_state/progress.hpp"
#include "ground_state/symmetry_class.hpp"

namespace ahat::detail::ground {

/// What all the solves of one search share.
struct Tools {
  Tools(const Hamiltonian& h, const Fields& guess, std::function<void(double)> report)
      : symmetries(h, guess, h.mean_kinetic(guess)),
        node_removal(h, symmetries.nodeless_phases(), guess),
        preconditioner(h.model()),
        progress(std::move(report)) {}

  SymmetryClass symmetries;
  NodeRemoval node_removal;
  Preconditioner preconditioner;
  Progress progress;

  /// Keeps the part of x that is tangent to the spheres at the state, and lies in the class.
  void constrain(const Hamiltonian& h, const State& state, Fields& x) {
    h.make_tangent(state, x);
    symmetries.project(x);
  }
};

}  // namespace ahat::detail::ground
