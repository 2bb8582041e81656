#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ahat/wall_condition.hpp"

#include "functions/field_set.hpp"
#include "walls/by_tile.hpp"

namespace ahat::detail {

/// The condition of one field on one wall. Its optional data are empty if they were given as 0, so
/// all ranks agree on that, even those that have no point of the wall.
struct BoundWall {
  /// Throws InputError, with the key of the coefficient, for a condition that the space cannot
  /// take.
  template <StateScalar Scalar>
  BoundWall(const FieldSet& fields, int c, const WallCondition<Scalar>& condition);

  /// A wall on which the space's Laplacian takes u to be 0.
  template <StateScalar Scalar>
  BoundWall(const FieldSet& fields, int c, const std::string& wall, const Function<Scalar>& value);

  bool has_data() const { return ambient || flux || flux_of_state; }

  std::string name;
  std::string key;  ///< of the condition, for messages
  int field;
  WallKind kind;
  WallPoints points;
  SteadyValues transfer;
  std::optional<Coefficient> ambient;  ///< or the value
  std::optional<Coefficient> flux;
  std::optional<BlockFunction> flux_of_state;  ///< in the place of `flux`
  WallCoupling coupling;
};

/// The ambient values and the fluxes that do not depend on the state, at the stages of a step.
class WallValues {
 public:
  WallValues(std::span<const BoundWall> walls, int stages);

  void set_times(std::span<const double> times);

  // At point k of a wall.
  Complex ambient(std::size_t wall, std::size_t k, int stage) const {
    return at(ambients_[wall], k, stage);
  }
  Complex flux(std::size_t wall, std::size_t k, int stage) const {
    return at(fluxes_[wall], k, stage);
  }

 private:
  using Values = std::optional<Coefficient::Evaluator>;

  static Complex at(const Values& values, std::size_t k, int stage) {
    return values ? value_at((*values)[k / tile_points][stage], k) : 0;
  }

  std::vector<Values> ambients_;
  std::vector<Values> fluxes_;
};

/// A node of a mesh at which a wall gives the value of its field.
struct HeldNode {
  std::size_t position;
  std::size_t wall;
  std::size_t wall_point;
};

}  // namespace ahat::detail
