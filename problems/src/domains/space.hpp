#pragma once

#include <complex>
#include <memory>
#include <vector>

#include "ahat/detail/discretisation.hpp"
#include "ahat/detail/linear_operator.hpp"

#include "domains/points.hpp"
#include "domains/wall.hpp"

namespace ahat::detail {

/// The operator c Δ for Re c ≥ 0. Δ is self-adjoint and negative semidefinite, so c alone decides
/// the numerical range.
class LaplacianMultiple : public LinearOperator {
 public:
  explicit LaplacianMultiple(std::complex<double> c) : c_(c) {}

  NumericalRange numerical_range() const final {
    return c_.real() == 0 ? NumericalRange::imaginary_axis : NumericalRange::left_half_plane;
  }

 protected:
  std::complex<double> coefficient() const { return c_; }

 private:
  std::complex<double> c_;
};

/// A discretised domain: its points, its inner product and its Laplacian Δ. Equations are written
/// against this alone.
class Space : public Discretisation, public Points {
 public:
  const Layout& layout() const final { return Points::layout(); }
  int dimension() const final { return Points::dimension(); }
  void sample(const BlockFunction& f, double t, Fields& values) const final;

  /// The symmetries of a cube about the middle of the points, matched by their coordinates.
  std::vector<Symmetry> symmetries() const override;

  /// The operator c Δ, which refers to this space.
  virtual std::shared_ptr<const LinearOperator> laplacian(std::complex<double> c) const = 0;

  /// Throws InputError unless Δ takes real states to real ones.
  virtual void require_real() const {}

  /// Throws InputError, for the field "boundary_value", unless the space takes Dirichlet data.
  virtual Wall wall() const;

  /// ∫ f, for a real scalar field.
  double integral(const Fields& f) const;

  /// ∫ |∇u|² = −⟨u, Δu⟩, for a scalar field.
  double squared_gradient(const Fields& u) const;

 protected:
  using Points::Points;
};

}  // namespace ahat::detail
