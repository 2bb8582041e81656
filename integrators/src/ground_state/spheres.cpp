#include "ground_state/spheres.hpp"

namespace ahat::detail::ground {

Spheres::Spheres(const Model& model, std::span<const double> masses)
    : model_(&model), masses_(PerSphere::Map(masses.data(), std::ssize(masses))) {}

PerSphere Spheres::inners(const Fields& a, const Fields& b) const {
  const Discretisation& space = model_->space();
  if (count() == 1) return space.inner(a, b) / masses_;
  Fields left(a.tiles(), complex_scalar, 1);
  Fields right(a.tiles(), complex_scalar, 1);
  PerSphere products(count());
  for (int sphere = 0; sphere < count(); ++sphere) {
    space.layout().for_each_tile([&](std::size_t tile) {
      copy(part(a[tile], sphere), left[tile]);
      copy(part(b[tile], sphere), right[tile]);
    });
    products[sphere] = space.inner(left, right);
  }
  return products / masses_;
}

void Spheres::normalise(Fields& x) const {
  const PerSphere factors = 1 / norms(x);
  model_->layout().for_each_tile([&](std::size_t tile) { scale(factors, x[tile]); });
}

void Spheres::scale(const PerSphere& a, Tile x) const {
  for (int sphere = 0; sphere < count(); ++sphere) detail::scale(a[sphere], part(x, sphere));
}

void Spheres::add(const PerSphere& a, ConstTile x, Tile y) const {
  for (int sphere = 0; sphere < count(); ++sphere) {
    detail::add(a[sphere], part(x, sphere), part(y, sphere));
  }
}

}  // namespace ahat::detail::ground
