#include "ground_state/requirements.hpp"

#include <algorithm>
#include <cmath>

#include "ahat/error.hpp"

#include "ground_state/constants.hpp"

namespace ahat::detail::ground {
namespace {

Fields coupled(const Hamiltonian& h, const Fields& x) {
  Fields image = h.field();
  h.add_coupling(x, image);
  return image;
}

/// a x + i y.
Fields combination(const Hamiltonian& h, const PerSphere& a, const Fields& x, const Fields& y) {
  Fields sum = h.copy_of(y);
  h.layout().for_each_tile([&](std::size_t tile) {
    scale({0, 1}, sum[tile]);
    h.spheres().add(a, x[tile], sum[tile]);
  });
  return sum;
}

/// Whether C (a x + i y) = a C x + i C y.
bool commutes(const Hamiltonian& h, const PerSphere& a, const Fields& x, const Fields& y) {
  const Fields image_of_y = coupled(h, y);
  Fields defect = coupled(h, combination(h, a, x, y));
  const double size = h.norm(defect) + h.norm(image_of_y);
  h.layout().add(-1, combination(h, a, coupled(h, x), image_of_y), defect);
  return h.norm(defect) <= same_to_rounding * size;
}

void require_hermitian_coupling(const Hamiltonian& h, const Fields& u) {
  const int spheres = h.spheres().count();
  const Fields x = h.scrambled(u);
  const Fields y = h.scrambled(x);
  if (!commutes(h, PerSphere::Constant(spheres, -2), u, x)) {
    throw InputError("source",
                     "a ground state needs a source that is linear in the fields, with no conj() "
                     "and no constant part: write a real factor of the field as its nonlinearity");
  }
  const Fields image_of_x = coupled(h, x);
  const Fields image_of_y = coupled(h, y);
  if (std::abs(h.inner(y, image_of_x) - h.inner(image_of_y, x)) >
      same_to_rounding * (h.norm(image_of_x) + h.norm(image_of_y))) {
    throw InputError("source",
                     "a ground state needs a source that is Hermitian, since no other has an "
                     "energy: if the source of a has c*b, that of b must have conj(c)*a");
  }
  if (spheres > 1 && !commutes(h, PerSphere::LinSpaced(spheres, 1, spheres), x, y)) {
    throw InputError("mass",
                     "the source moves mass between the fields, so a state with a given mass in "
                     "each would not be stationary: give the total mass");
  }
}

/// ∫ Re conj(a) b by the weights of the points, in which pointwise factors are self-adjoint even
/// if the mass matrix is not diagonal.
double lumped_inner(const Hamiltonian& h, const Fields& a, const Fields& b) {
  Fields products = h.field();
  Fields ones = h.field();
  h.layout().for_each_tile([&](std::size_t tile) {
    const ConstTile x = a[tile];
    const ConstTile y = b[tile];
    for (int p = 0; p < x.parts(); ++p) {
      for (std::size_t j = 0; j < x.size(); ++j)
        products[tile].re[j] += x.part(p)[j] * y.part(p)[j];
    }
    std::fill_n(ones[tile].re, x.size(), 1.0);
    h.layout().clear_padding(tile, ones[tile]);
  });
  return h.inner(ones, products);
}

/// A field of vectors is a gradient exactly if its derivative is symmetric. The derivative is taken
/// over two steps, whose difference bounds its error from rounding, curvature and kinks.
void require_symmetric_response(const Hamiltonian& h, const Fields& u) {
  constexpr double safety = 10;
  const Fields x = h.scrambled(u);
  const Fields y = h.scrambled(x);
  Response response(h, u);
  double error = 0;
  const auto form = [&](const Fields& left, const Fields& right) {
    Fields image = h.field();
    response.add(right, central_step, image);
    const double product = lumped_inner(h, left, image);
    error += same_to_rounding * h.norm(image);
    h.layout().scale(-1, image);
    response.add(right, safety * central_step, image);
    error += safety * h.norm(image);
    return product;
  };
  const double forward = form(x, y);
  const double backward = form(y, x);
  if (!(std::abs(forward - backward) > error)) return;
  throw InputError(
      "nonlinearity",
      "the nonlinearity has no energy, and so no ground state. It must depend on the densities "
      "alone, and they must act on each other equally: a filter needs an even symbol, and if the "
      "nonlinearity of a has g*abs(b)^2, that of b needs the same g*abs(a)^2. Scaling the fields "
      "and their masses may bring that about");
}

}  // namespace

void require_energy(const Hamiltonian& h, const Fields& u) {
  if (h.has_coupling()) require_hermitian_coupling(h, u);
  require_symmetric_response(h, u);
}

}  // namespace ahat::detail::ground
