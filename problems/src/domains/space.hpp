#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/axis.hpp"
#include "ahat/detail/discretisation.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "domains/field_map.hpp"
#include "domains/medium.hpp"
#include "domains/points.hpp"
#include "domains/wall.hpp"
#include "fourier_symbol.hpp"

namespace ahat::detail {

/// The operator c Δ for Re c ≥ 0. Δ is self-adjoint and negative semidefinite, so c alone decides
/// the numerical range.
class LaplacianMultiple : public LinearOperator {
 public:
  explicit LaplacianMultiple(std::complex<double> c) : c_(c) {}

  NumericalRange numerical_range() const final {
    return c_.real() == 0 ? NumericalRange::imaginary_axis : NumericalRange::left_half_plane;
  }

  bool is_of_second_order() const final { return true; }
  std::optional<std::complex<double>> laplacian_multiple() const final { return c_; }

 protected:
  std::complex<double> coefficient() const { return c_; }

 private:
  std::complex<double> c_;
};

/// An operator as `linear` + `growth`, where the number growth ≥ 0 is just large enough to leave
/// the numerical range of `linear` in the left half-plane.
struct ShiftedOperator {
  std::shared_ptr<const LinearOperator> linear;
  double growth;
};

/// A discretised domain: its points, its inner product and its Laplacian Δ. Equations are written
/// against this alone.
class Space : public Discretisation, public Points {
 public:
  const Layout& layout() const final { return Points::layout(); }
  int dimension() const final { return Points::dimension(); }

  /// The symmetries of a cube about the middle of the points, matched by their coordinates.
  std::vector<Symmetry> symmetries() const override;

  /// The operator c Δ, which refers to this space.
  virtual std::shared_ptr<const LinearOperator> laplacian(std::complex<double> c) const = 0;

  /// For a certificate: how Δ is known to be negative semidefinite. It is empty for a grid.
  virtual std::string class_evidence() const { return {}; }

  /// Throws InputError unless Δ takes real states to real ones.
  virtual void require_real() const {}

  /// Throws InputError, for the field "boundary_value", unless the space takes Dirichlet data.
  virtual Wall wall() const;

  /// Whether wall() serves differences across its Dirichlet walls.
  virtual bool takes_wall_data() const { return false; }

  /// Empty if it has no axes.
  virtual std::optional<Boundary> boundary(int /*axis*/) const { return std::nullopt; }

  /// ∫ f, summed over the components of a real field.
  double integral(const Fields& f) const;

  // These serve a Medium, whose coefficients are constant in each *cell*. Unless the space has
  // cells of its own, each point is one. They throw InputError, with the cause, for what it does
  // not have.

  /// Throws unless it has a conduction() for every Medium. `what` is the need for that.
  virtual void require_conservative(std::string_view what) const;

  /// Whether even a constant Medium has no faster form than that.
  virtual bool always_conserves() const { return false; }

  virtual const Points& cell_centres() const { return *this; }

  /// The value in each cell, of a function that is known only at the points. Both have the natural
  /// order.
  virtual Vector<double> cell_means(Vector<double> at_points) const { return at_points; }

  /// The part of a function's integral that each point stands for, in the natural order.
  virtual Vector<double> lumped(const SteadyValues& in_cells) const;

  /// Its cells.
  virtual std::span<const int> material(const std::string& name) const;

  /// The walls on which the Laplacian takes u to be 0.
  virtual std::vector<std::string> dirichlet_walls() const { return {}; }

  virtual WallPoints wall_points(const std::string& name, WallKind kind) const;

  /// Unless the medium is constant, its walls must include the dirichlet_walls(), with values.
  virtual Conduction conduction(const Medium& medium) const;

  // The rest serves wider equations. What it returns refers to this space, and all ranks call it
  // together. Each member throws InputError, with the cause, for what the space cannot do.

  /// The real field w for which inner(w, f) is the integral of an f that is continued so.
  virtual Fields integration_factors(const Continuations& beyond) const;

  /// The real field w for which the sum of w f is the value of f at the place.
  virtual Fields interpolation_weights(const std::array<double, 3>& place,
                                       const Continuations& beyond) const;

  /// Derivatives in the space's scheme, of functions that are continued so.
  virtual FieldMapFactory derivative(int axis, Continuation beyond) const;
  virtual FieldMapFactory laplacian_map(const Continuations& beyond) const;

  /// Multiplies each of the space's modes by the symbol, which must be finite, and even along an
  /// axis with walls. The result is complex, unless `is_real` says that it and the input are real.
  virtual FieldMapFactory filter(const FourierSymbol& symbol, bool is_real) const;

  /// x ∂y − y ∂x, which is exactly skew-adjoint.
  virtual FieldMapFactory rotation() const;

  /// Σ c_a ∂_a² + symbol(k), for a symbol as in filter(). `is_real` says that it must take real
  /// states to real ones. It is ill-posed if its growth rises up to the shortest waves.
  virtual ShiftedOperator with_symbol(const AxisCoefficients& c, const FourierSymbol& symbol,
                                      bool is_real) const;

  /// c Δ + ω (x ∂y − y ∂x), of which only the exponential is needed.
  virtual std::shared_ptr<const LinearOperator> with_rotation(std::complex<double> c,
                                                              double omega) const;

 protected:
  using Points::Points;
};

}  // namespace ahat::detail
