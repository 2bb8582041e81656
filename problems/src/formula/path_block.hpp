#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "ahat/detail/function_analysis.hpp"

#include "formula/enclosure.hpp"

namespace ahat::detail::formula {

/// The inputs at the points of a tile during a step, as polynomials in τ, which runs from −1 to 1.
class Paths {
 public:
  explicit Paths(const StateSamples& samples);

  const StateSamples& samples() const { return samples_; }

  /// The places of the points at which some input changes by more than its noise.
  std::span<const std::size_t> moving() const { return std::span(moving_).first(count_); }

  /// Of one input at one place, over the whole step and over some of its times.
  interval::Range range(int input, std::size_t place) const {
    return {low_.field(input).re[place], high_.field(input).re[place]};
  }
  interval::Range range(int input, std::size_t place, interval::Range times) const;

 private:
  using Polynomial = std::array<double, max_stages + 1>;  ///< by rising powers

  Polynomial polynomial(int input, std::size_t place) const;

  const StateSamples& samples_;
  std::size_t terms_;
  Scratch scratch_;
  Tile coefficients_;
  Tile low_;
  Tile high_;
  std::array<std::size_t, tile_points> moving_;
  std::size_t count_ = 0;
};

/// Some of the moving points. Like a LatticeBlock, it is bounded as a whole and halved where that
/// is too coarse.
class PathBlock {
 public:
  explicit PathBlock(const Paths& paths) : paths_(&paths), places_(paths.moving()) {}

  double count(Variables /*variables*/) const { return static_cast<double>(places_.size()); }
  std::array<PathBlock, 2> halves(Variables variables) const;

  /// Sets the variables of an enclosure to these points, with their inputs at these times.
  void place(Enclosure& enclosure, interval::Range times) const;

  /// Whether the inputs of its one point change by no more than their noise.
  bool is_at_rest(interval::Range times) const;

 private:
  interval::Range values(int input, interval::Range times) const;
  interval::Range significant_values(int input, interval::Range times) const;

  const Paths* paths_;
  std::span<const std::size_t> places_;
};

}  // namespace ahat::detail::formula
