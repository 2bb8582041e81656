#pragma once

#include <complex>
#include <memory>
#include <string>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/layout.hpp"
#include "ahat/detail/operator.hpp"

namespace ahat::detail {

/// The operator L = coefficient · Δ, acting on real (1 part) or complex (2 parts) states.
struct ScaledLaplacian {
  std::complex<double> coefficient;
  int parts;
};

/// A discretised domain: its points, its inner product, and its Laplacian Δ, which is self-adjoint
/// and negative semidefinite in that product. Equations are written against this alone.
class Space {
 public:
  virtual ~Space() = default;

  const Layout& layout() const { return layout_; }

  /// One real field for each axis. Its padding repeats a point of the tile.
  const Fields& coordinates() const { return coordinates_; }
  int dimension() const { return coordinates_.count(); }

  /// Names place j of a tile for a message: "x = 0.5, y = 1".
  std::string describe(std::size_t tile, std::size_t j) const;

  /// The real part of ∫ conj(a) b.
  virtual double inner(const Fields& a, const Fields& b) const = 0;

  virtual std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const = 0;

  virtual std::unique_ptr<CoupledSolver> coupled_solver(ScaledLaplacian /*L*/,
                                                        int /*stages*/) const {
    return nullptr;
  }

  /// ∫ f, for a real field.
  double integral(const Fields& f) const;

  /// ∫ |∇u|² = −⟨u, Δu⟩.
  double squared_gradient(const Fields& u) const;

 protected:
  /// `coordinate(point, axis)` places the points.
  Space(const Layout& layout, int dimension, FunctionRef<double(std::size_t, int)> coordinate);

 private:
  Layout layout_;
  Fields coordinates_;
};

}  // namespace ahat::detail
