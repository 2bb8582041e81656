#include "remainder.hpp"

#include <cmath>
#include <limits>
#include <random>

namespace ahat::sundials {

Remainder::Remainder(const System& system, const Entries& L)
    : whole_(system.rhs != nullptr),
      callback_(whole_ ? system.rhs : system.remainder),
      user_data_(system.user_data),
      L_(L),
      y_(own(N_VClone(system.y0))),
      ydot_(own(N_VClone(system.y0))) {}

void Remainder::operator()(double t, const ConstVectorRef<double>& y, VectorRef<double> g) const {
  view(y_.get()) = y;
  view(ydot_.get()).setZero();
  if (const int flag = callback_(t, y_.get(), ydot_.get(), user_data_); flag != 0) {
    fail(flag, fmt::format("the callback `{}` returned {} at t = {:.9g}", name(), flag, t));
  }
  g = view(ydot_.get());
  if (whole_) g.noalias() -= L_ * y;
}

double Remainder::rounding() const {
  return whole_ ? std::numeric_limits<double>::epsilon() * row_norm(L_) : 0;
}

/// Each trial perturbs half the unknowns, and so detects a quarter of all couplings.
void Remainder::require_pointwise(double t, const ConstVectorRef<double>& y) const {
  constexpr int trials = 24;
  const double size = y.isZero(0) ? 1 : y.cwiseAbs().maxCoeff();
  Vector<double> g(y.size());
  (*this)(t, y, g);
  const double noise = 64 * rounding() * size + 1e-13 * g.cwiseAbs().maxCoeff();

  std::mt19937 bits;
  Vector<double> moved(y.size());
  Vector<double> other(y.size());
  for (int trial = 0; trial < trials; ++trial) {
    for (Index i = 0; i < y.size(); ++i) moved[i] = y[i] + (bits() % 2 == 0 ? 0 : 0.01 * size);
    (*this)(t, moved, other);
    for (Index i = 0; i < y.size(); ++i) {
      if (moved[i] != y[i] || !(std::abs(other[i] - g[i]) > noise)) continue;
      throw InputError(name(),
                       fmt::format("a linearly implicit method needs a pointwise term, and entry "
                                   "{} of {} depends on other unknowns: {}use collocation",
                                   i, whole_ ? "rhs − L y" : "the remainder",
                                   whole_ ? "see that L is all of the linear part, or " : ""));
    }
  }
}

}  // namespace ahat::sundials
