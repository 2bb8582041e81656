#pragma once

#include <memory>
#include <vector>

#include "ahat/detail/balance_law.hpp"

#include "walls/wall_flux.hpp"

namespace ahat::detail {

/// The balance of each field of a heat equation whose Media are conservative. `sources` give the
/// heat that flows into each point from the rate and the source, also at held nodes.
std::shared_ptr<const BalanceLaw> heat_balance(
    std::shared_ptr<const Media> media, Terms sources,
    const std::vector<std::shared_ptr<const WallFlux>>& fluxes);

}  // namespace ahat::detail
