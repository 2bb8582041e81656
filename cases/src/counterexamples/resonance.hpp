#pragma once

#include <vector>

#include "ahat/method.hpp"

#include "counterexamples/experiment.hpp"

namespace ahat::detail::cases {

/// The step sizes in [least, greatest], ascending, at which h times a frequency of the NLS test
/// problem meets the point of the imaginary axis where I − zA is singular. There are none if there
/// is no such point.
///
/// The frequencies are λ − m in a linearly implicit step, and λ − 2m in a collocation step. Here λ
/// is an eigenvalue of iL, and m is the mean of |u|², which is constant since the mass is
/// conserved. The factor 2 arises because in collocation the rate N also responds to the
/// perturbation.
Resonances predict_resonances(const Method& method, const TestProblem& test, double least,
                              double greatest);

/// Step sizes across [least, greatest], ascending, that crowd round each resonance.
std::vector<double> steps_around(const Resonances& resonances, double least, double greatest);

}  // namespace ahat::detail::cases
