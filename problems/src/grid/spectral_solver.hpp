#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "space.hpp"

namespace ahat::detail {

/// A function of Δ, as the factor that it gives to a mode with eigenvalue λ.
struct Symbol {
  enum class Kind { laplacian, resolvent };  ///< λ, or 1/(1 − qλ)

  /// The real and imaginary parts of scale times that factor, for a double or a Pack.
  template <class Real>
  std::array<Real, 2> operator()(Real lambda, double scale) const {
    if (kind == Kind::laplacian) return {scale * lambda, Real{}};
    const Real re = 1 - q.real() * lambda;
    const Real im = q.imag() * lambda;
    const Real ratio = scale / (re * re + im * im);
    return {ratio * re, ratio * im};
  }

  Kind kind = Kind::laplacian;
  std::complex<double> q{};
};

/// L and its shifted solves, where a transform makes Δ diagonal.
class SpectralSolver : public ShiftedSolver {
 public:
  void apply(const Fields& in, Fields& out) final;
  void factor(std::span<const std::complex<double>> shifts) final;
  void solve(TileVisitor fill, TileVisitor take) final { filter(resolvents_, fill, take); }

 protected:
  SpectralSolver(const Layout& layout, std::complex<double> coefficient, int systems);

  const Layout& layout() const { return layout_; }

  /// The most symbols that filter() is given.
  int capacity() const { return static_cast<int>(laplacians_.size()); }

  /// Applies each symbol to a complex field of its own. `fill` and `take` are those of solve().
  virtual void filter(std::span<const Symbol> symbols, TileVisitor fill, TileVisitor take) = 0;

 private:
  Layout layout_;
  std::complex<double> coefficient_;
  std::vector<Symbol> laplacians_;
  std::vector<Symbol> resolvents_;
};

}  // namespace ahat::detail
