#pragma once

#include <memory>

#include "operators/line/line_filter.hpp"
#include "operators/modes/mode_basis.hpp"

namespace ahat::detail {

/// The modes of a line, as one block. It refers to the layout.
std::shared_ptr<const ModeBasis> line_basis(const Layout& layout,
                                            std::shared_ptr<const LineModes> modes);

}  // namespace ahat::detail
