#pragma once

#include <string>
#include <vector>

#include "functions/field_set.hpp"

namespace ahat::detail {

/// A steady function in the cells of the space. It may differ by material, and be given at the
/// points. Throws InputError if it depends on more than the place, or has the wrong sign.
SteadyValues in_cells(const FieldSet& fields, const std::string& key, const Function<double>& f,
                      Sign sign);

/// The same at other points, in their natural order.
SteadyValues at_points(const Points& points, const std::string& key, const Function<double>& f,
                       Sign sign);

/// A part of the domain in which each of some functions has one definition.
struct Region {
  std::string material;    ///< empty for the rest of the domain
  SteadyValues indicator;  ///< 1 in its cells, and 0 in the others
};

/// One for each of the distinct materials, in their order, and then the rest. Throws InputError for
/// a material that the space does not have, and for two that overlap.
std::vector<Region> regions_of(const Space& space, const std::vector<std::string>& materials);

}  // namespace ahat::detail
