#pragma once

#include <vector>

#include "ahat/notion.hpp"

#include "exact/roots.hpp"
#include "method/runge_kutta.hpp"

namespace ahat::detail {

/// The exact facts from which the eight verdicts follow.
struct Decision {
  Polynomial Q;  ///< det(I − zA)
  Polynomial p;  ///< R = p/q in lowest terms, with p(0) = q(0) = 1
  Polynomial q;
  Polynomial E;  ///< |q(iy)|² − |p(iy)|², as a polynomial in y²
  bool E_is_nonnegative = false;

  RootCount singularities;  ///< of I − zA: the roots of Q
  RootCount poles;          ///< of R: the roots of q
  RootCount weight_poles;  ///< those singularities that z bᵀ(I − zA)⁻¹ cannot be continued across

  /// At infinity (I − zA)⁻¹ and z bᵀ(I − zA)⁻¹ behave like |z| to these powers.
  int resolvent_growth = 0;
  int weight_growth = 0;
  /// The limit of bᵀ(I − zA)⁻¹ in the triple's basis, if weight_growth is 1.
  std::vector<Surd> weight_slope;

  bool holds(Notion notion) const;
};

/// The tests are necessary and sufficient, for any tableau.
Decision decide(const Triple& triple);

}  // namespace ahat::detail
