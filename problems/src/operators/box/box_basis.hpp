#pragma once

#include <memory>

#include "operators/box/box_plan.hpp"
#include "operators/modes/mode_basis.hpp"

namespace ahat::detail {

/// The modes of a box, with a block for each slab of a plan that transforms along every axis. It
/// refers to the layout.
std::shared_ptr<const ModeBasis> box_basis(const Layout& layout,
                                           std::shared_ptr<const BoxPlan> plan);

}  // namespace ahat::detail
