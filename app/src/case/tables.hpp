#pragma once

#include <optional>

#include "case/case.hpp"
#include "case/numbers.hpp"

// The readers of a case's larger tables.

namespace ahat::app {

enum class EquationType { heat, schroedinger };

/// What the default method follows.
struct Demands {
  EquationType type = EquationType::heat;
  bool damped = false;  ///< whether the finest modes decay fastest
  bool large = false;   ///< whether memory limits the stages
  std::optional<double> tolerance{};
};

EquationType read_equation_type(const Settings& settings);

AnyEquation read_equation(const Settings& settings, const Numbers& numbers, EquationType type,
                          const Space& space, const Scheme& scheme);

Scheme read_method(const Settings& settings, const Numbers& numbers, const Demands& demands);

/// The size of the grid, without making it.
double count_grid_points(const Settings& settings, const Numbers& numbers);

// These two first check that a run with so many bytes for each point fits in memory.
Grid read_grid(const Settings& settings, const Numbers& numbers, double bytes_per_point,
               const detail::Ranks& ranks);
PlacedMesh read_mesh(const Settings& settings, double bytes_per_point);

}  // namespace ahat::app
