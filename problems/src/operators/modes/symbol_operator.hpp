#pragma once

#include <memory>

#include "domains/space.hpp"
#include "operators/modes/grid_symbol.hpp"
#include "operators/modes/mode_basis.hpp"

// Space::filter and Space::with_symbol, for a grid with this layout and basis.

namespace ahat::detail {

FieldMapFactory symbol_filter(const Layout& layout, std::shared_ptr<const ModeBasis> basis,
                              GridSymbol symbol, bool is_real);

ShiftedOperator symbol_operator(const Layout& layout, std::shared_ptr<const ModeBasis> basis,
                                GridSymbol symbol, bool is_real);

}  // namespace ahat::detail
