#pragma once

#include <memory>
#include <optional>

#include "ahat/detail/function_analysis.hpp"

#include "formula/outline.hpp"

namespace ahat::app {

/// Null if the formula has too many nodes. It then counts as a callable.
std::shared_ptr<const detail::FunctionAnalysis> analyse(Outline outline);

// The parts of a FunctionAnalysis.

std::optional<detail::Breakpoint> first_breakpoint(const Outline& outline,
                                                   const detail::Lattice& lattice, double t,
                                                   double end);
double resolving_step(const Outline& outline, const detail::Lattice& lattice, double t, double h);
bool may_have_poles(const Outline& outline);
bool mark_poles(const Outline& outline, const detail::StagePaths& paths, int power,
                detail::Tile found);

/// Whether a switch has few enough distinct points for each one's times to be breakpoints. If not,
/// resolving_step() sees to it that no point is switched on and off within a step.
bool has_breakpoints(Outline::Switch node, const detail::Lattice& lattice);

}  // namespace ahat::app
