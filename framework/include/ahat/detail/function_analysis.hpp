#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/term.hpp"

namespace ahat::detail {

/// The points of all ranks, at which a function is evaluated.
struct Lattice {
  /// The values that each coordinate takes, in ascending order.
  std::array<std::vector<double>, 3> axes{{{0.0}, {0.0}, {0.0}}};
  /// The points of a mesh, by ascending x. If there are none, all combinations of the axes count.
  std::vector<std::array<double, 3>> scattered;
};

/// The straight paths from a function's inputs u to those at the stages, u + z_i, at the points of
/// a tile. Both tiles hold the fields of one input after those of another.
struct StagePaths {
  std::size_t points;  ///< without the padding
  ConstTile coordinates;
  std::span<const double> times;
  ConstTile u;
  ConstTile z;

  /// The least and the greatest state on the paths of each point.
  struct Extent {
    std::array<double, tile_points> low;
    std::array<double, tile_points> high;
  };

  int inputs() const { return u.count; }
  ConstTile increments(int input) const {
    return z.fields(input * (z.count / inputs()), z.count / inputs());
  }

  Extent extent(int input = 0) const {
    const double* const start = u.field(input).re;
    const ConstTile steps = increments(input);
    Extent states;
    for (std::size_t j = 0; j < tile_points; ++j) states.low[j] = states.high[j] = start[j];
    for (int i = 0; i < steps.count; ++i) {
      const double* step = steps.field(i).re;
      for (std::size_t j = 0; j < tile_points; ++j) {
        const double stage = start[j] + step[j];
        states.low[j] = stage < states.low[j] ? stage : states.low[j];
        states.high[j] = stage > states.high[j] ? stage : states.high[j];
      }
    }
    return states;
  }
};

/// A function's inputs at the points of a tile, during a step of h from t.
struct StateSamples {
  std::size_t points;  ///< without the padding
  ConstTile coordinates;
  double t;
  double h;
  ConstTile states;  ///< input by input; sample i is taken at sample_fraction(i, samples() − 1)
  ConstTile negligible;  ///< for each input and point, the change that may be noise

  int inputs() const { return negligible.count; }
  int samples() const { return states.count / inputs(); }
};

/// What the formula of a function tells about it between the values that it is called at. All
/// answers are pure functions of the arguments. None allocates, or involves other ranks.
class FunctionAnalysis {
 public:
  virtual ~FunctionAnalysis() = default;

  /// Of the function's breakpoints with `after` > t and `before` ≤ end, the one that begins first.
  /// Those of different switches or points are not merged, and may overlap.
  virtual std::optional<Breakpoint> first_breakpoint(const Lattice& lattice, double t,
                                                     double end) const = 0;

  /// As TimeData::resolving_step().
  virtual double resolving_step(const Lattice& lattice, double t, double h) const = 0;

  /// Whether a window or a pulse in the state could hide between the nodes of a step.
  virtual bool is_sharp_in_state() const = 0;

  /// As TermEvaluator::resolving_step().
  virtual double resolving_step(const StateSamples& samples) const = 0;

  /// Whether it has a pole at some value of the state.
  virtual bool may_have_poles() const = 0;

  /// Whether some path crosses a pole of f times its first input to the `power` 0 or 1. Sets
  /// `found` to 1 for those that do, and leaves the rest of it.
  virtual bool mark_poles(const StagePaths& paths, int power, Tile found) const = 0;
};

}  // namespace ahat::detail
