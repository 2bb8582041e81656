#pragma once

#include "ahat/certificate.hpp"

namespace ahat::detail {

/// The method by which error control judges another: Radau for a dissipative problem and Gauss for
/// a dispersive one, with one stage more. It is proved stable on first use, and then remembered.
Certificate companion(const Certificate& certificate);

}  // namespace ahat::detail
