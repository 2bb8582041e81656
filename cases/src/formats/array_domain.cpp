#include "formats/array_domain.hpp"

#include <cmath>

#include <fmt/format.h>

#include "ahat/detail/text.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

/// Drops the axes of length 1, since MATLAB writes even a vector with two.
ArrayShape squeezed(ArrayShape shape) {
  std::erase(shape, 1);
  return shape;
}

std::string advice_on(const ArrayShape& given, const ArrayDomain& domain) {
  if (!domain.is_grid) return "";
  const ArrayShape& walls = domain.with_walls;
  const bool has_walls = given == walls || given == ArrayShape{size_of(walls)};
  if (has_walls && walls != domain.shape) return "; leave out the two ends";
  const bool transposed = ArrayShape(given.rbegin(), given.rend()) == squeezed(domain.shape);
  return transposed ? "; transpose it, so that x comes first" : "";
}

}  // namespace

Index ArrayDomain::size() const { return static_cast<Index>(size_of(shape)); }

Index ArrayDomain::stride(int axis) const {
  return static_cast<Index>(size_of({shape.begin() + axis + 1, shape.end()}));
}

double ArrayDomain::position(Index point, int axis) const {
  const Vector<double>& along = axes[axis].positions;
  return along[is_grid ? point / stride(axis) % along.size() : point];
}

bool ArrayDomain::lies_at(double coordinate, Index point, int axis) const {
  const double own = position(point, axis);
  return std::abs(coordinate - own) <= axes[axis].slack + text_rounding * std::abs(own);
}

void ArrayDomain::require_shape(const std::string& name, const ArrayShape& given,
                                const std::string& advice) const {
  if (squeezed(given) == squeezed(shape)) return;
  throw InputError(fmt::format("{} has the shape {}, and the {} has {}{}", name,
                               abridge(to_string(given)), is_grid ? "grid" : "mesh",
                               to_string(shape),
                               advice.empty() ? advice_on(squeezed(given), *this) : advice));
}

}  // namespace ahat::detail::cases
