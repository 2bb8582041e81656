#pragma once

#include <memory>

#include "ahat/detail/linear_operator.hpp"

namespace ahat::detail {

/// The flow of each block, on its own component of a complex field. Each block must have one.
std::unique_ptr<Exponential> block_exponential(const LinearOperators& blocks, const Layout& layout);

}  // namespace ahat::detail
