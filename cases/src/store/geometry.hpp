#pragma once

#include <string>
#include <vector>

#include "case/case_domain.hpp"
#include "store/hdf5_file.hpp"

// Where the points are, as solution.h5 stores it and solution.xdmf tells it.

namespace ahat::detail::cases {

/// Adds /x, /y and /z as far as the space has them, and what only XDMF needs.
void add_geometry(Hdf5File& file, const CaseDomain& space);

/// The names of those datasets.
std::vector<std::string> geometry_names(const CaseDomain& space);

/// The Topology and Geometry elements, with data in the file of this name.
std::string xdmf_geometry(const CaseDomain& space, const std::string& file);

/// How XDMF gives the shape of a value for each point.
ArrayShape xdmf_shape(const CaseDomain& space);

}  // namespace ahat::detail::cases
