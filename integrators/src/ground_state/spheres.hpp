#pragma once

#include <span>

#include <Eigen/Core>

#include "ahat/detail/model.hpp"

namespace ahat::detail::ground {

/// A number for each sphere.
using PerSphere = Eigen::Array<double, Eigen::Dynamic, 1, 0, max_components, 1>;

/// The states of given masses. With a total mass they are one sphere, and with a mass for each
/// field they are the product of a sphere for each.
class Spheres {
 public:
  /// There is one mass, or one for each field.
  Spheres(const Model& model, std::span<const double> masses);

  int count() const { return static_cast<int>(masses_.size()); }
  int of_field(int c) const { return count() == 1 ? 0 : c; }
  double total_mass() const { return masses_.sum(); }

  /// The mean over the spheres, weighted by their masses.
  double mean(const PerSphere& values) const { return (masses_ / total_mass() * values).sum(); }

  // In units of each sphere's mass, so that a state has the norm 1 on each.
  PerSphere inners(const Fields& a, const Fields& b) const;
  PerSphere norms(const Fields& x) const { return inners(x, x).sqrt(); }
  double largest_norm(const Fields& x) const { return norms(x).maxCoeff<Eigen::PropagateNaN>(); }
  void normalise(Fields& x) const;

  /// x ← a x, and y ← y + a x.
  void scale(const PerSphere& a, Tile x) const;
  void add(const PerSphere& a, ConstTile x, Tile y) const;

  /// The fields of one sphere.
  template <class Double>
  BasicTile<Double> part(const BasicTile<Double>& x, int sphere) const {
    return count() == 1 ? x : x.component(0, sphere);
  }

 private:
  const Model* model_;
  PerSphere masses_;
};

}  // namespace ahat::detail::ground
