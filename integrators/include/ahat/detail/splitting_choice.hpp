#pragma once

#include <optional>

#include "ahat/certificate.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/splitting_method.hpp"

namespace ahat::detail {

// Each of these judges the model in the form that splitting steps, in which rotation is part of L.

/// Throws InputError unless L has an exact flow, and the terms have one too or can be followed
/// point by point.
void require_splittable(const Model& model);

/// The class of L alone, which is what the gate asks of a splitting method.
ProblemClass linear_class(const Model& model);

/// The order that the method has on this problem.
int order_on(const Model& model, const SplittingMethod& method);

/// The cheapest method of this order on the problem. Throws InputError unless the order is 2, 4, 6
/// or 8.
SplittingMethod splitting_of_order(const Model& model, int order);

/// The order that the gate allows and that meets the tolerance, or fixed steps, at the least cost.
int best_splitting_order(const Model& model, std::optional<double> tolerance);

/// Whether splitting can be expected to meet a tolerance in far less time than collocation. It is
/// false for all that splitting refuses.
bool splitting_is_faster(const Model& model, double tolerance);

}  // namespace ahat::detail
