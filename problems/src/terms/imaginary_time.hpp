#pragma once

#include <memory>

#include "ahat/detail/term.hpp"

namespace ahat::detail {

/// The term −i G, without f. If G = −i H(u) u, that is the flow in imaginary time, which lowers the
/// energy.
std::shared_ptr<const Term> in_imaginary_time(std::shared_ptr<const Term> term);

}  // namespace ahat::detail
