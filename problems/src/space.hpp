#pragma once

#include <complex>
#include <memory>
#include <vector>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/layout.hpp"
#include "ahat/detail/model.hpp"
#include "ahat/detail/operator.hpp"

#include "points.hpp"
#include "wall.hpp"

namespace ahat::detail {

/// The operator L = coefficient · Δ, acting on real (1 part) or complex (2 parts) states.
struct ScaledLaplacian {
  std::complex<double> coefficient;
  int parts;
};

/// A discretised domain: its points, its inner product, and its Laplacian Δ, which is self-adjoint
/// and negative semidefinite in that product. Equations are written against this alone.
class Space : public Points {
 public:
  virtual ~Space() = default;

  /// The real part of ∫ conj(a) b.
  virtual double inner(const Fields& a, const Fields& b) const = 0;

  /// Throws InputError unless Δ takes real states to real ones.
  virtual void require_real() const {}

  /// Whether that is a weighted sum over the points, so that real pointwise factors are
  /// self-adjoint.
  virtual bool is_lumped() const { return false; }

  virtual std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const = 0;

  /// As for a Model.
  virtual DirectCost direct_cost() const { return DirectCost::unavailable; }
  virtual std::unique_ptr<DirectSolver> direct_solver(ScaledLaplacian /*L*/,
                                                      int /*systems*/) const {
    return nullptr;
  }
  virtual std::unique_ptr<DirectSolver> approximate_solver(ScaledLaplacian /*L*/,
                                                           int /*systems*/) const {
    return nullptr;
  }

  virtual std::unique_ptr<LinearStageSolver> linear_stage_solver(ScaledLaplacian /*L*/,
                                                                 int /*stages*/) const {
    return nullptr;
  }

  /// Throws InputError, for the field "boundary_value", unless the space takes Dirichlet data.
  virtual Wall wall() const;

  /// Those of a cube about the middle of the points, which are matched by their coordinates.
  virtual std::vector<Motion> motions() const;

  /// ∫ f, for a real field.
  double integral(const Fields& f) const;

  /// ∫ |∇u|² = −⟨u, Δu⟩.
  double squared_gradient(const Fields& u) const;

 protected:
  using Points::Points;
};

}  // namespace ahat::detail
