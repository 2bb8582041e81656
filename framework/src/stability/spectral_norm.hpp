#pragma once

#include <vector>

namespace ahat::detail {

/// The 2-norm of a complex matrix, from its real and imaginary parts row by row.
double spectral_norm(const std::vector<double>& real, const std::vector<double>& imaginary,
                     int columns);

}  // namespace ahat::detail
