#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/model.hpp"

#include "domains/space.hpp"
#include "functions/coefficient.hpp"

namespace ahat::detail {

/// The unknown fields of an equation: their space, their names and their values on the walls. All
/// that is bound to them refers to this object.
class FieldSet final : public Binder {
 public:
  /// There is a boundary value for each field. Without names, the one field is u. `walls`
  /// names those on which some field has a condition. Throws InputError
  /// for a name that cannot be, too many fields, or boundary values that the space cannot take.
  template <StateScalar Scalar>
  FieldSet(std::shared_ptr<const Space> space, std::vector<std::string> names,
           const std::vector<Function<Scalar>>& boundary_values, std::vector<std::string> walls);

  FieldSet(const FieldSet&) = delete;
  FieldSet& operator=(const FieldSet&) = delete;

  const Space& space() const { return *space_; }
  const std::shared_ptr<const Space>& shared_space() const { return space_; }
  Shape shape() const { return shape_; }
  int size() const { return shape_.components; }

  /// What errors call a coefficient of field c: "a.rate", or "rate" if the field has no name.
  std::string key(int c, std::string_view coefficient) const;

  /// Of a coefficient of the field `own` that may depend on everything.
  Signature signature(int own) const;

  /// On the points of Space::wall(). Null if it is 0.
  const Coefficient* boundary_value(int c) const { return boundary_values_[c].get(); }

  /// Whether some field has a condition on any wall, or on a wall of this axis of a grid.
  bool has_conditions() const { return !walls_.empty(); }
  bool has_conditions(int axis) const;

  const std::vector<std::string>& names() const override { return names_; }
  void sample(const BlockFunction& f, const std::string& name, double t,
              Fields& values) const override;
  Observable observable(const Function<double>& f, const std::string& name) const override;

 private:
  template <class Scalar>
  std::unique_ptr<Coefficient> on_wall(int c, const Function<Scalar>& g);

  std::shared_ptr<const Space> space_;
  std::vector<std::string> names_;
  std::vector<std::string> walls_;
  Shape shape_;
  Wall wall_;
  std::vector<std::unique_ptr<const Coefficient>> boundary_values_;
};

}  // namespace ahat::detail
