#pragma once

#include <functional>
#include <vector>

#include "exact/complex_roots.hpp"

// The search for a supremum along z = iy. Coefficients are real, so y ≥ 0 is enough.

namespace ahat::detail {

struct Sample {
  Float y;
  Float value;
};

using AxisFunction = std::function<Float(const Float& y)>;

/// Ascending points from 0 to far beyond the poles, between which no rational function with these
/// poles can hide a peak. By Bernstein's inequality such a function changes no faster, relative to
/// its supremum, than the phase of the poles' Blaschke product, and a step advances that phase by
/// at most `phase_step`.
std::vector<Float> axis_grid(const std::vector<ComplexFloat>& poles, long bits,
                             double phase_step = 0.8);

/// f on the grid and at its local maxima, by ascending y. A maximum is refined if it reaches this
/// fraction of the highest sample. With a fraction of 0, all are.
std::vector<Sample> sample_with_peaks(const AxisFunction& f, const std::vector<Float>& grid,
                                      double fraction);

Sample highest(const std::vector<Sample>& samples);

/// The precision that tells points near these poles apart.
long precision_of(const std::vector<ComplexFloat>& poles);

/// |p(iy)|².
Float squared_modulus(const std::vector<Float>& p, const Float& y);

}  // namespace ahat::detail
