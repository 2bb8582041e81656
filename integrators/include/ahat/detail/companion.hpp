#pragma once

#include "ahat/certificate.hpp"

namespace ahat::detail {

/// The method by which error control judges another: Lobatto, with two stages more if there is
/// room. It is proved stable on first use, and then remembered.
Certificate companion(const Certificate& certificate);

}  // namespace ahat::detail
