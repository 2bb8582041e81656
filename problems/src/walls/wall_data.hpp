#pragma once

#include <memory>

#include "ahat/detail/term.hpp"

#include "walls/media.hpp"

namespace ahat::detail {

/// The source that the walls' values, ambients and fluxes are for the points next to them. The
/// fluxes that depend on the state are left to WallFlux.
class WallData final : public Term {
 public:
  explicit WallData(const Media& media);

  bool is_zero() const { return first_with_data() == nullptr; }

  /// What the walls add to the sum of factor · ∫ conductivity |∇u|², which L takes with zeros for
  /// the ambients and the held values. For heat, the work of the fluxes is in it too.
  Complex energy(const Fields& u, const Fields& without_held, double t) const;

  Traits traits() const override { return {.depends_on_state = false}; }
  std::unique_ptr<TermEvaluator> evaluator(int stages) const override;
  void require_flow() const override;
  TimeData time_data() const override;

 private:
  class Evaluator;

  /// A point gets `weight` times the ambient, or the flux, at one point of a wall.
  struct Link {
    std::size_t position;
    std::size_t wall;
    std::size_t wall_point;
    bool is_flux;
    Complex weight;
  };

  const BoundWall* first_with_data() const;

  const Media& media_;
  ByTile<Link> links_;
};

}  // namespace ahat::detail
