#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include "ahat/certificate.hpp"
#include "ahat/detail/fields.hpp"
#include "ahat/detail/layout.hpp"
#include "ahat/detail/operator.hpp"

namespace ahat::detail {

struct BlockFunction;

/// A failure of a user's function or solver that a shorter step may cure.
class Setback : public Error {
 public:
  using Error::Error;
};

/// A time at which the data may jump or kink. Formulas round, so it is known only to lie between
/// two times a few units of rounding apart, at which the data surely have their one-sided limits.
struct Breakpoint {
  double before;
  double time;
  double after;
};

/// The pointwise terms at the stages U_i = u + z_i of a step, a tile a call.
class Term {
 public:
  virtual ~Term() = default;

  /// Moves to the stages' times, and evaluates there all that does not depend on the state.
  virtual void set_times(std::span<const double> times) = 0;

  /// False for a term that can only be evaluated on whole fields.
  virtual bool is_pointwise() const { return true; }

  /// Come before a pass over the tiles that calls rate() or slope(), with z null for Z = 0. A term
  /// that can only be evaluated on whole fields does so here. Its slope() then holds to first order
  /// for a z near this one, which is enough for derivatives by differences.
  virtual void prepare_rate(const Fields& /*u*/, const Fields* /*z*/) {}
  virtual void prepare_slope(const Fields& /*u*/, const Fields* /*z*/) {}

  /// n_i = N(U_i, t_i).
  virtual void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const = 0;

  /// g_i = N(U_i, t_i) U_i, and any reaction.
  virtual void slope(std::size_t tile, ConstTile u, ConstTile z, Tile g) const = 0;

  /// g_i ← g_i + f(t_i).
  virtual void add_source(std::size_t tile, Tile g) const = 0;

  /// Whether the slope of a real state has a pole between u and some stage u + z_i. If so, `found`
  /// is 1 for those points and stages and 0 for the others. The padding has no poles.
  virtual bool find_poles(std::size_t /*tile*/, ConstTile /*u*/, ConstTile /*z*/,
                          Tile /*found*/) const {
    return false;
  }
};

/// How the data depend on t: not at all, through formulas alone, or through some callable, whose
/// jumps and pulses cannot be foreseen.
enum class TimeDependence { none, formulas, callables };

/// A problem, as the integrators see it.
class Model {
 public:
  struct Traits {
    int parts;  ///< 1 for a real state and 2 for a complex one
    ProblemClass problem_class;
    bool has_slope;           ///< false if the equation is just u' = L u + f
    bool has_reaction;        ///< true if the slope is not of the form N(u) u
    bool keeps_mass = false;  ///< whether the exact flow does
    /// If the slope is a difference of larger terms: its error, for a state of size 1.
    double slope_rounding = 0;
    bool oscillates = false;      ///< whether the spectrum of L lies on the imaginary axis
    bool may_have_poles = false;  ///< false if Term::find_poles() never finds one
    TimeDependence time_dependence = TimeDependence::none;
  };

  virtual ~Model() = default;

  virtual Traits traits() const = 0;
  virtual const Layout& layout() const = 0;

  virtual std::unique_ptr<Term> term(int stages) const = 0;
  virtual std::unique_ptr<ShiftedSolver> shifted_solver(int systems) const = 0;

  virtual DirectCost direct_cost() const { return DirectCost::unavailable; }

  /// Null if it is unavailable. Throws InputError if its factors would not fit in memory.
  virtual std::unique_ptr<DirectSolver> direct_solver(int /*systems*/) const { return nullptr; }

  /// Null unless the operator has a direct solver that is worth its memory.
  virtual std::unique_ptr<CoupledSolver> coupled_solver(int stages) const = 0;

  /// Null unless the operator has one that is faster than sweeps.
  virtual std::unique_ptr<LinearStageSolver> linear_stage_solver(int stages) const = 0;

  /// The equation u' = −H(u) u, for the Hamiltonian H of a Schrödinger problem without its losses
  /// and sources. It refers to this model.
  virtual std::unique_ptr<const Model> imaginary_time() const { return nullptr; }

  /// The first breakpoint of the formulas with `after` > t and `before` ≤ end. Where it is placed
  /// does not depend on t. All ranks ask together.
  virtual std::optional<Breakpoint> next_breakpoint(double /*t*/, double /*end*/) const {
    return {};
  }

  /// The longest step from t, up to h, in which no pulse or cycle of the formulas can hide between
  /// the nodes. There is no breakpoint within the step. All ranks ask together.
  virtual double resolving_step(double /*t*/, double h) const { return h; }

  /// The real part of ∫ conj(a) b, in the product in which the gate's class holds.
  virtual double inner(const Fields& a, const Fields& b) const { return layout().dot(a, b); }

  /// Sets `values` to f(x…, t).
  virtual void sample(const BlockFunction& f, double t, Fields& values) const = 0;
  virtual double mass(const Fields& u) const = 0;
  virtual double energy(const Fields& u, double t) const = 0;

  Fields fields(int count, Use use = Use::always) const {
    return {layout().tiles(), traits().parts, count, use};
  }
};

}  // namespace ahat::detail
