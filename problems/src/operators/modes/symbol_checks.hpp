#pragma once

#include "ahat/detail/layout.hpp"

#include "operators/modes/grid_symbol.hpp"

// All ranks call these together, and get the same result or the same InputError.

namespace ahat::detail {

/// Throws unless σ is finite on every mode, even along each axis with walls, and, if `is_real`,
/// such that σ(−k) = conj σ(k).
void require_valid(const GridSymbol& symbol, const Layout& layout, bool is_real);

/// Where the values z = c λ + σ of the modes lie.
struct SymbolRange {
  double growth;     ///< the largest Re z that is more than rounding, or 0
  bool is_lossless;  ///< whether Re z = growth on every mode, but for rounding
  double radius;     ///< a bound on |z − growth|
};

/// For a valid symbol. Throws if the growth rises up to the shortest waves and beyond them.
SymbolRange range_of(const GridSymbol& symbol, const Layout& layout);

}  // namespace ahat::detail
