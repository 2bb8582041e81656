#include "line/line.hpp"

#include <vector>

#include "grid/geometry.hpp"
#include "line/band_solver.hpp"
#include "line/linear_stages.hpp"
#include "line/second_difference.hpp"
#include "line/sweeps.hpp"

namespace ahat::detail {
namespace {

std::complex<double> per_squared_spacing(ScaledLaplacian L, const Axis& axis) {
  return L.coefficient / (spacing(axis) * spacing(axis));
}

/// L = q D, with D the scheme's second difference.
class LineSolver final : public ShiftedSolver {
 public:
  LineSolver(const Layout& layout, const Axis& axis, Scheme scheme, std::complex<double> q,
             int systems)
      : layout_(layout), axis_(axis), scheme_(scheme), q_(q) {
    for (int f = 0; f < count_factors(scheme); ++f) factors_.emplace_back(layout, axis, systems);
  }

  void apply(const Fields& in, Fields& out) override {
    second_difference(layout_, axis_, scheme_, q_, in, out);
  }

  void factor(std::span<const std::complex<double>> shifts) override {
    for (std::size_t k = 0; k < shifts.size(); ++k) {
      const auto systems = tridiagonal_factors(scheme_, 1, shifts[k] * q_);
      for (std::size_t f = 0; f < factors_.size(); ++f) factors_[f].factor(k, systems[f]);
    }
  }

  void solve(TileVisitor fill, TileVisitor take) override {
    if (factors_.size() == 1) return factors_[0].solve(fill, take);
    factors_[0].solve(fill, [&](std::size_t tile, Tile x) { copy(x, factors_[1].input(tile)); });
    factors_[1].solve([](std::size_t, Tile) {}, take);
  }

 private:
  Layout layout_;
  Axis axis_;
  Scheme scheme_;
  std::complex<double> q_;
  std::vector<Sweeps> factors_;
};

}  // namespace

Line::Line(const Axis& axis, Scheme scheme)
    : GridSpace({axis}, scheme, Layout(axis.points, Strands::count)) {}

std::unique_ptr<ShiftedSolver> Line::shifted_solver(ScaledLaplacian L, int systems) const {
  const Axis& axis = axes()[0];
  return std::make_unique<LineSolver>(layout(), axis, scheme(), per_squared_spacing(L, axis),
                                      systems);
}

std::unique_ptr<DirectSolver> Line::direct_solver(ScaledLaplacian L, int systems) const {
  const Axis& axis = axes()[0];
  return band_solver(layout(), axis, scheme(), per_squared_spacing(L, axis), systems);
}

std::unique_ptr<LinearStageSolver> Line::linear_stage_solver(ScaledLaplacian L, int stages) const {
  const Axis& axis = axes()[0];
  if (scheme() != Scheme::fd2) return nullptr;
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it loses track of the unique_ptr
  return linear_stages(layout(), axis.boundary, per_squared_spacing(L, axis), L.parts, stages);
}

}  // namespace ahat::detail
