#pragma once

#include "ahat/detail/model.hpp"

namespace ahat::detail {

/// Whether γ_i + (Lu)/u reaches `limit`, for some stage, where the real state u is largest.
bool peak_grows_faster(const Layout& layout, const Fields& u, const Fields& linear,
                       const Fields& gamma, double limit);

}  // namespace ahat::detail
