#pragma once

#include <memory>

#include "ahat/detail/term.hpp"

#include "walls/media.hpp"

namespace ahat::detail {

/// Each term times a real weight for each point and field. Where that is 0 the term may be
/// anything. The terms see the values of held nodes, in the place of the zeros that a step has
/// there. Null weights leave them as they are.
Terms weighted(const Media& media, const std::shared_ptr<const Fields>& weights, Terms terms);

/// x ← weights · x, for each of the fields in x.
void weigh(ConstTile weights, Tile x);

}  // namespace ahat::detail
