#include "operators/line/spectral_line.hpp"

#include "operators/line/line_basis.hpp"
#include "operators/line/line_exponential.hpp"
#include "operators/line/line_filter.hpp"
#include "operators/spectral_solver.hpp"

namespace ahat::detail {
namespace {

class SpectralLineSolver final : public SpectralSolver {
 public:
  SpectralLineSolver(const Layout& layout, const std::shared_ptr<const LineModes>& modes,
                     std::complex<double> c, int systems)
      : SpectralSolver(c, systems),
        line_(layout, modes, capacity()),
        table_(RowFourier::most_factors) {}

 private:
  void filter(std::span<const Symbol> symbols, TileVisitor fill, TileVisitor take) override {
    const auto fields = static_cast<int>(symbols.size());
    line_.write(fields, fill);
    for (int k = 0; k < fields; ++k) {
      line_.filter(k, [&](std::size_t first, std::size_t count) {
        return tabulate(symbols[k], first, count);
      });
    }
    line_.read(fields, take);
  }

  ModeFactors tabulate(const Symbol& symbol, std::size_t first, std::size_t count) {
    symbol.visit(1 / line_.modes().normalisation(), [&](auto factor) {
      dispatch([factor, count, lambda = &line_.modes().eigenvalues[first], re = table_.re(),
                im = table_.im()]<int lanes>(Width<lanes>) {
        for (std::size_t j = 0; j < count; j += lanes) {
          const auto parts = factor(load_unaligned<lanes>(lambda + j));
          ComplexPack<lanes>{parts[0], parts[1]}.store(re, im, j);
        }
      });
    });
    return table_.factors();
  }

  LineFilter line_;
  FactorTable table_;
};

}  // namespace

class SpectralLine::Operator final : public GridLaplacian<SpectralLine> {
 public:
  using GridLaplacian::GridLaplacian;

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return std::make_unique<SpectralLineSolver>(grid_.layout(), grid_.modes_, coefficient(),
                                                systems);
  }

  std::unique_ptr<Exponential> exponential() const override {
    return line_exponential(grid_.layout(), grid_.modes_, coefficient());
  }
};

SpectralLine::SpectralLine(const Axis& axis)
    : GridSpace({axis}, Scheme::spectral, Layout(axis.points)),
      modes_(std::make_shared<LineModes>(axis, Scheme::spectral)) {}

std::shared_ptr<const LinearOperator> SpectralLine::laplacian(std::complex<double> c) const {
  return std::make_shared<Operator>(*this, c);
}

std::shared_ptr<const ModeBasis> SpectralLine::mode_basis() const {
  return line_basis(layout(), modes_);
}

}  // namespace ahat::detail
