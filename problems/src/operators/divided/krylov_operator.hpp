#pragma once

#include <memory>

#include "ahat/detail/linear_operator.hpp"

#include "operators/divided/divided_pair.hpp"

namespace ahat::detail {

/// L = −α M⁻¹K, whose systems (M + σαK) x = M r are solved by a Krylov method. The preconditioner
/// is multigrid for the real, definite M + |σα| K. If that were solved exactly, the eigenvalues
/// would lie on the segment from 1 to σα/|σα|, however fine the mesh.
std::shared_ptr<const LinearOperator> krylov_operator(std::shared_ptr<DividedPair> pair,
                                                      Complex alpha, NumericalRange range);

/// Copies one field of a tile into its place in a vector of this rank's nodes.
void gather_complex(const Layout& layout, std::size_t tile, ConstTile field, Vector<Complex>& x);

}  // namespace ahat::detail
