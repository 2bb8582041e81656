#pragma once

#include <memory>
#include <vector>

#include "ahat/certificate.hpp"
#include "ahat/function.hpp"
#include "ahat/vector.hpp"

namespace ahat {

namespace detail {
class Model;
}

/// The system u' = L u + N(u, t) u + f, as made by heat() or schroedinger(). Immutable and cheap
/// to copy.
template <StateScalar Scalar>
class Problem {
 public:
  explicit Problem(std::shared_ptr<const detail::Model> model);

  /// The number of unknowns. A state lists all points of one field before those of the next.
  Index size() const;

  /// The number of fields.
  int fields() const;

  /// Follows from the coefficients, and decides what the gate asks of a method.
  ProblemClass problem_class() const;

  /// The values of f(x…) or f(x…, t) at the points.
  Vector<Scalar> sample(const Function<Scalar>& f, double t = 0) const;

  /// A state, from one such function for each field.
  Vector<Scalar> sample_fields(const std::vector<Function<Scalar>>& functions, double t = 0) const;

  /// The value of a Formula that reduces the fields to a number, such as "integral(x*rho)".
  double observe(const Function<double>& f, const ConstVectorRef<Scalar>& u, double t = 0) const;

  /// ∫ capacity · u for heat, and ∫|u|² for Schrödinger, summed over the fields.
  double mass(const ConstVectorRef<Scalar>& u) const;

  /// The functional that an autonomous heat flow lowers and a Schrödinger flow conserves.
  double energy(const ConstVectorRef<Scalar>& u, double t = 0) const;

  friend const std::shared_ptr<const detail::Model>& model_of(const Problem& problem) {
    return problem.model_;
  }

 private:
  std::shared_ptr<const detail::Model> model_;
};

extern template class Problem<double>;
extern template class Problem<Complex>;

}  // namespace ahat
