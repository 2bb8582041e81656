#pragma once

#include <complex>
#include <span>
#include <vector>

#include "domains/space.hpp"
#include "operators/symbol.hpp"

namespace ahat::detail {

/// L and its shifted solves, where a transform makes Δ diagonal.
class SpectralSolver : public Resolvent {
 public:
  void apply(const Fields& in, Fields& out) final;
  void factor(std::span<const std::complex<double>> shifts) final;
  void solve(TileVisitor fill, TileVisitor take) final { filter(resolvents_, fill, take); }

 protected:
  SpectralSolver(std::complex<double> coefficient, int systems);

  /// The most symbols that filter() is given.
  int capacity() const { return static_cast<int>(laplacians_.size()); }

  /// Applies each symbol to a complex field of its own. `fill` and `take` are those of solve().
  virtual void filter(std::span<const Symbol> symbols, TileVisitor fill, TileVisitor take) = 0;

 private:
  std::complex<double> coefficient_;
  std::vector<Symbol> laplacians_;
  std::vector<Symbol> resolvents_;
};

}  // namespace ahat::detail
