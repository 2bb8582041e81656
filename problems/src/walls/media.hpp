#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "ahat/detail/model.hpp"

#include "functions/steady_values.hpp"
#include "walls/bound_wall.hpp"

namespace ahat::detail {

/// What a user gives for the Medium of one field.
template <StateScalar Scalar>
struct MediumDefinition {
  std::vector<Function<double>> diffusion;  ///< or kinetic: one for all axes, or one for each
  Function<double> capacity;
  double damping;
  Function<Scalar> boundary_value;
  std::span<const WallCondition<Scalar>> walls;
};

inline std::string_view name_of_diffusion(const FieldSet& fields) {
  return fields.shape().parts == 1 ? "diffusion" : "kinetic";
}

/// The Medium of each field, with its walls. All that is made from them refers to this object.
class Media {
 public:
  /// Throws InputError for a coefficient or a wall that is not valid, or that the space cannot
  /// take.
  template <StateScalar Scalar>
  Media(const FieldSet& fields, const std::vector<MediumDefinition<Scalar>>& given);

  Media(const Media&) = delete;
  Media& operator=(const Media&) = delete;

  const FieldSet& fields() const { return fields_; }
  const Medium& operator[](int c) const { return media_[c]; }

  /// Whether the operators come from Space::conduction(), so that the walls account for all heat
  /// that they move. If not, all media are constant and there are no walls.
  bool is_conservative() const { return is_conservative_; }

  /// That of Conduction, for field c. It is null unless is_conservative().
  const std::shared_ptr<const LinearOperator>& linear(int c) const { return linear_[c]; }

  /// Field by field, and for each as in its Medium.
  std::span<const BoundWall> walls() const { return walls_; }

  const ByTile<HeldNode>& held() const { return held_; }
  bool holds_nodes() const { return holds_nodes_; }  ///< on any rank
  HeldValues held_values() const;

  /// A copy of one field, with zeros at the held nodes.
  Fields without_held(const Fields& x) const;

  // These are real fields with a component for each field.

  /// The mean of the capacity about each point. Null if it is 1 everywhere.
  const std::shared_ptr<const Fields>& mean_capacities() const { return mean_capacities_; }

  /// The heat that raises the value at each point by 1. It needs is_conservative().
  const Fields& lumped_capacities() const { return *lumped_capacities_; }

  /// What a source in the region adds to u′, which is 0 at held nodes. Null if it is 1 everywhere.
  std::shared_ptr<const Fields> source_weights(const Region& region) const;

  /// What a flow of heat into each point adds to u′. It needs is_conservative().
  std::shared_ptr<const Fields> flow_weights() const;

  std::shared_ptr<const Fields> ones() const;

  /// The volume of the region about each point. It needs is_conservative().
  std::shared_ptr<const Fields> volumes(const Region& region) const;

  /// The space, with the capacities in its inner product. L is self-adjoint only in that.
  std::shared_ptr<const Discretisation> discretisation() const;

  /// See MaterialShares.
  std::vector<Vector<double>> shares(const std::vector<std::string>& materials, int c) const;

 private:
  /// Finds the operators and the couplings, once the walls are known.
  void couple();

  Vector<double> mean_at_points(const SteadyValues& in_cells) const;
  std::shared_ptr<Fields> field_of(FunctionRef<Vector<double>(int c)> values) const;

  const FieldSet& fields_;
  std::vector<Medium> media_;
  std::vector<BoundWall> walls_;
  bool is_conservative_ = false;
  LinearOperators linear_;
  ByTile<HeldNode> held_;
  bool holds_nodes_ = false;
  std::shared_ptr<const Fields> mean_capacities_;
  std::shared_ptr<const Fields> lumped_capacities_;
};

}  // namespace ahat::detail
