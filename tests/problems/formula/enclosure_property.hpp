#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <random>
#include <string>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/parsed_formula.hpp"

#include "formula/enclosure.hpp"
#include "formula/expression_graph.hpp"

namespace ahat::detail::formula {

/// Of any size and width, and often with a whole number or zero for a bound.
inline interval::Range random_range(std::mt19937_64& random) {
  const auto between = [&](double a, double b) {
    return std::uniform_real_distribution(a, b)(random);
  };
  const double size = std::pow(10, random() % 4 == 0 ? between(-8, 8) : between(-1, 1));
  const double start = random() % 4 == 0 ? std::round(between(-2, 2)) : size * between(-1, 1);
  const double exponent = random() % 2 == 0 ? between(-16, 0) : between(-1, 1);
  const double width = random() % 8 == 0 ? 0 : size * std::pow(10, exponent);
  if (random() % 2 == 0) return {start, start + width};
  return {start - width, start};
}

/// Describes a value of the machine that lies outside the enclosure, if random trials find one.
/// The formula may use u, x, y, z and t.
inline std::optional<std::string> find_escape(const ParsedFormula& formula, int trials,
                                              std::mt19937_64& random) {
  using Plane = std::array<double, detail::tile_points>;
  const detail::BlockFunction f = as_block_function(formula.graph().compile(3, 2));
  const std::vector<detail::Input>& inputs = formula.graph().inputs;
  if (f.analysis == nullptr || inputs.size() > 1) return {};
  const Outline outline = formula.graph().outline(2);
  Enclosure box(outline);
  Enclosure point(outline);
  std::array<Plane, detail::max_arity> arguments;
  std::array<const double*, detail::max_arity> planes;
  std::array<Plane, 2> values;
  for (int trial = 0; trial < trials; ++trial) {
    for (std::size_t k = 0; k < arguments.size(); ++k) {
      const interval::Range range = random_range(random);
      box.set(static_cast<Variable>(k), range);
      for (double& value : arguments[k]) {
        const double fraction = std::uniform_real_distribution(-0.3, 1.3)(random);
        value = std::clamp(std::lerp(range.lo, range.hi, fraction), range.lo, range.hi);
      }
      planes[k] = arguments[k].data();
    }
    box.update();
    f.call(detail::tile_points, planes.data() + (inputs.empty() ? 1 : 0), values[0].data(),
           values[1].data());
    for (std::size_t j = 0; j < 2 * detail::tile_points; ++j) {
      const NodeId root = outline.roots()[j % 2];
      const double value = values[j % 2][j / 2];
      if (box[root].contains(value)) continue;
      std::array<double, detail::max_arity> at;
      for (std::size_t k = 0; k < at.size(); ++k) {
        at[k] = arguments[k][j / 2];
        point.set(static_cast<Variable>(k), at[k]);
      }
      point.update();
      if (box[root].partial && point[root].partial) continue;
      return fmt::format("part {} is {} at ({}), outside [{}, {}]", j % 2, value,
                         fmt::join(at, ", "), box[root].lo, box[root].hi);
    }
  }
  return {};
}

}  // namespace ahat::detail::formula
