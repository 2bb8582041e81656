#include "domains/space.hpp"

#include <algorithm>
#include <array>

#include "ahat/error.hpp"

namespace ahat::detail {

void Space::sample(const BlockFunction& f, double t, Fields& values) const {
  require_arity(*this, f, 0, "function");
  evaluate(*this, f, std::array{t}, values);
}

Wall Space::wall() const {
  throw InputError("boundary_value",
                   "the boundary_value must be 0, since only a grid has a boundary to put it on");
}

double Space::integral(const Fields& f) const {
  Fields ones(layout().tiles(), real_scalar, 1);
  for (std::size_t tile = 0; tile < ones.tiles(); ++tile) {
    std::fill_n(ones[tile].re, layout().points_in(tile), 1.0);
  }
  return inner(ones, f);
}

double Space::squared_gradient(const Fields& u) const {
  Fields image(u.tiles(), u.shape(), 1);
  laplacian(1)->resolvent(0)->apply(u, image);
  return -inner(u, image);
}

}  // namespace ahat::detail
