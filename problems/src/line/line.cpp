#include "line/line.hpp"

#include "line/block_tridiagonal.hpp"
#include "line/second_difference.hpp"
#include "line/sweeps.hpp"

namespace ahat::detail {
namespace {

/// L = q δ², with δ² the second difference.
class LineSolver final : public ShiftedSolver {
 public:
  LineSolver(const Layout& layout, std::complex<double> q, int systems)
      : layout_(layout), q_(q), sweeps_(layout, systems) {}

  void apply(const Fields& in, Fields& out) override { second_difference(layout_, q_, in, out); }

  void factor(std::span<const std::complex<double>> shifts) override {
    for (std::size_t k = 0; k < shifts.size(); ++k) sweeps_.factor(k, shifts[k] * q_);
  }

  void solve(TileVisitor fill, TileVisitor take) override { sweeps_.solve(fill, take); }

 private:
  Layout layout_;
  std::complex<double> q_;
  Sweeps sweeps_;
};

}  // namespace

Line::Line(std::span<const double> x, double spacing)
    : Space(Layout(x.size(), Strands::count), 1, [&](std::size_t point, int) { return x[point]; }),
      spacing_(spacing) {}

std::unique_ptr<ShiftedSolver> Line::shifted_solver(ScaledLaplacian L, int systems) const {
  return std::make_unique<LineSolver>(layout(), L.coefficient / (spacing_ * spacing_), systems);
}

std::unique_ptr<CoupledSolver> Line::coupled_solver(ScaledLaplacian L, int stages) const {
  return std::make_unique<BlockTridiagonal>(layout(), L.coefficient / (spacing_ * spacing_),
                                            L.parts, stages);
}

}  // namespace ahat::detail
