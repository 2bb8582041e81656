#pragma once

#include <vector>

#include "ahat/method.hpp"

#include "counterexamples/experiment.hpp"

namespace ahat::app {

/// The step sizes in [least, greatest], ascending, at which h times a frequency of the NLS specimen
/// meets the point of the imaginary axis where I − zA is singular. None if there is no such point.
///
/// The frequencies are the eigenvalues λ of iL, less what the solution's mean density m takes from
/// a short wave: m where N is a given field, as in a linearly implicit step, and 2m where N answers
/// to the wave, as in a collocation step. The mass is conserved, and so m is constant.
Resonances predict_resonances(const Method& method, const Specimen& specimen, double least,
                              double greatest);

/// Step sizes across [least, greatest], ascending, that crowd round each resonance.
std::vector<double> steps_around(const Resonances& resonances, double least, double greatest);

}  // namespace ahat::app
