#pragma once

#include <memory>
#include <optional>

#include "ahat/detail/function_analysis.hpp"

#include "formula/lattice_block.hpp"
#include "formula/outline.hpp"

namespace ahat::detail::formula {

/// Null if the formula has too many nodes. It then counts as a callable.
std::shared_ptr<const FunctionAnalysis> analyse(std::vector<Node> nodes,
                                                const std::vector<NodeId>& roots, int inputs);

// The parts of a FunctionAnalysis.

std::optional<Breakpoint> first_breakpoint(const Outline& outline, const Lattice& lattice, double t,
                                           double end);
double resolving_step(const Outline& outline, const Lattice& lattice, double t, double h);
double resolving_step(const Outline& outline, const StateSamples& samples);
bool is_sharp_in_state(const Outline& outline);
bool may_have_poles(const Outline& outline);
bool mark_poles(const Outline& outline, const StagePaths& paths, int power, Tile found);

/// Whether a switch has few enough distinct points for each one's times to be breakpoints. If not,
/// resolving_step() sees to it that no point is switched on and off within a step.
bool has_breakpoints(Outline::Switch node, const LatticeBlock& points);

}  // namespace ahat::detail::formula
