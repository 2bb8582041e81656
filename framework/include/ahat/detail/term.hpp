#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <numbers>
#include <span>
#include <vector>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/time_data.hpp"
#include "ahat/error.hpp"

namespace ahat::detail {

/// A failure of a user's function or solver that a shorter step may cure.
class RecoverableError : public Error {
 public:
  using Error::Error;
};

/// Where a polynomial of this degree is sampled in a step, from 0 to 1: at Chebyshev's extrema.
inline double sample_fraction(int i, int degree) {
  return (1 - std::cos(std::numbers::pi * i / degree)) / 2;
}

/// The polynomial of a step of h from t, on one tile.
struct StepPath {
  double t;
  double h;
  ConstTile values;  ///< field i is taken at sample_fraction(i, values.count − 1)
  std::span<const double> negligible;  ///< for each component, the change that may be noise
};

/// Evaluates a Term at the stages U_i = u + z_i of a step, with the work space of one stepper. Each
/// call covers a tile, so nothing virtual runs for each point. The defaults are those of G = f = 0.
class TermEvaluator {
 public:
  virtual ~TermEvaluator() = default;

  /// Moves to the stages' times, and evaluates there all that does not depend on the state.
  virtual void set_times(std::span<const double> times) = 0;

  /// These come before a pass over the tiles that calls evaluate() or rate(), with z null for Z =
  /// 0. A term that is not pointwise does its work here, on whole fields. For another z near this
  /// one, its evaluate() follows the change at each point, but not what that does to other points.
  virtual void prepare(const Fields& /*u*/, const Fields* /*z*/) {}
  virtual void prepare_rate(const Fields& /*u*/, const Fields* /*z*/) {}

  /// g_i = G(U_i, t_i).
  virtual void evaluate(std::size_t /*tile*/, ConstTile /*u*/, ConstTile /*z*/, Tile g) const {
    clear(g);
  }

  /// n_i = N(U_i, t_i), where G = N u + coupling in each component. See Term::require_rate().
  virtual void rate(std::size_t /*tile*/, ConstTile /*u*/, ConstTile /*z*/, Tile n) const {
    clear(n);
  }

  /// g_i ← g_i + the part of G that rate() leaves out, which is linear in the state. It follows
  /// prepare().
  virtual void add_coupling(std::size_t /*tile*/, ConstTile /*u*/, ConstTile /*z*/,
                            Tile /*g*/) const {}

  /// g_i ← g_i + f(t_i).
  virtual void add_source(std::size_t /*tile*/, Tile /*g*/) const {}

  /// Follows u' = G(u, t_0) + f(t_0) exactly for the time τ, if the term says that it can. The
  /// evaluator has one stage, and has been prepared for u if the term is not pointwise.
  virtual void follow(std::size_t /*tile*/, double /*tau*/, Tile /*u*/) const {}

  /// Whether G has a pole between u and some stage, for a real state. It sets the scalar `found` to
  /// 1 for those points and stages, and leaves the rest of it. The padding has no poles.
  virtual bool find_poles(std::size_t /*tile*/, ConstTile /*u*/, ConstTile /*z*/,
                          Tile /*found*/) const {
    return false;
  }

  /// The longest part of a step in which no window or pulse in the state can hide between the
  /// nodes.
  virtual double resolving_step(std::size_t /*tile*/, const StepPath& path) const { return path.h; }
};

/// A summand G(u, t) + f(t) of the right-hand side, with all components in and all out. It is
/// immutable, and makes evaluators that refer to it.
class Term {
 public:
  /// The defaults promise nothing but that G is pointwise.
  struct Traits {
    bool depends_on_state = true;  ///< false if G = 0
    bool is_pointwise = true;      ///< false if G needs whole fields
    bool keeps_mass = false;       ///< whether its own flow keeps the sum of all |u_c|²
    bool may_be_sharp = true;      ///< false if G surely has no jump, kink or pulse in the state
    bool may_have_poles = false;   ///< true if find_poles() may find one
    double rounding = 0;           ///< the error of G at size 1, if it is a difference
    bool has_exact_flow = false;   ///< true if its evaluators can follow()
    bool may_gain_mass = true;     ///< false if its own flow surely does not raise that sum
    bool has_coupling = false;     ///< true if add_coupling() adds anything
    double degree = HUGE_VAL;      ///< of G as a polynomial in the state, if it is known to be one
  };

  virtual ~Term() = default;

  virtual Traits traits() const = 0;
  virtual std::unique_ptr<TermEvaluator> evaluator(int stages) const = 0;
  virtual TimeData time_data() const { return {}; }

  /// Throws InputError unless its evaluators give rate(), which linearly implicit methods need.
  virtual void require_rate() const;

  /// Throws InputError unless splitting can follow it: point by point, or by its exact flow.
  virtual void require_flow() const;
};

using Terms = std::vector<std::shared_ptr<const Term>>;

/// The sum of no terms is zero.
std::shared_ptr<const Term> sum_of(Terms terms);

}  // namespace ahat::detail
