#include "space.hpp"

#include <algorithm>

#include "ahat/error.hpp"

namespace ahat::detail {

Wall Space::wall() const {
  throw InputError("boundary_value",
                   "the boundary_value must be 0, since only a grid has a boundary to put it on");
}

double Space::integral(const Fields& f) const {
  Fields ones(layout().tiles(), 1, 1);
  for (std::size_t tile = 0; tile < ones.tiles(); ++tile) {
    std::fill_n(ones[tile].re, layout().points_in(tile), 1.0);
  }
  return inner(ones, f);
}

double Space::squared_gradient(const Fields& u) const {
  Fields laplacian(u.tiles(), u.parts(), 1);
  shifted_solver({1.0, u.parts()}, 0)->apply(u, laplacian);
  return -inner(u, laplacian);
}

}  // namespace ahat::detail
