#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ahat/detail/term.hpp"

#include "walls/media.hpp"

namespace ahat::detail {

/// The heat that flows into each point through one wall, by the fluxes that depend on the state.
/// For Schrödinger's equation it has the factor i.
class WallFlux final : public Term {
 public:
  /// Some field must have such a flux on the wall of this name.
  WallFlux(const Media& media, const std::string& name);

  const std::string& name() const { return first_.name; }

  Traits traits() const override;
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  TimeData time_data() const override;
  void require_rate() const override;
  void require_flow() const override;

 private:
  class Evaluator;

  /// The points of the wall whose positions lie in one tile of the space. They are the first of a
  /// tile in points_.
  struct Patch {
    std::size_t position;  ///< of the first
    std::size_t tile;
    std::size_t first;
    std::size_t count;
  };

  const Media& media_;
  const BoundWall& first_;
  std::vector<std::size_t> walls_;  ///< the conditions of all fields that have one here
  ByTile<Patch> patches_;
  std::unique_ptr<const Points> points_;
  std::vector<std::pair<std::size_t, BoundFunction>> fluxes_;  ///< each with its condition
};

/// One for each wall that has such a flux.
std::vector<std::shared_ptr<const WallFlux>> wall_fluxes(const Media& media);

}  // namespace ahat::detail
