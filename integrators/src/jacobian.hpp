#pragma once

#include "ahat/detail/model.hpp"

namespace ahat::detail {

/// The pointwise derivatives of the term's slope at the stages u + z, laid out for a CoupledSolver.
/// |u|²u has no complex derivative, so each part of the state is moved on its own.
void difference_jacobian(const Layout& layout, const Term& term, const Fields& u, const Fields& z,
                         Fields& jacobian);

}  // namespace ahat::detail
