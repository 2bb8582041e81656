#pragma once

#include <cstddef>
#include <vector>

#include "ahat/problem.hpp"

namespace ahat::benchmarks {

/// The least seconds to copy an array, again and again.
double time_copy(std::size_t bytes);

/// The least seconds for ahat's flow exp(τL), with nothing done to the field between two flows.
double time_bare_flow(const Problem<Complex>& problem);

enum class Transform { real_sine, complex_sine, complex_fourier };

/// The least seconds for FFTW's transform there and back, with measured plans and no scaling.
double time_transform_pair(Transform transform, const std::vector<int>& shape);

}  // namespace ahat::benchmarks
