#include "operators/line/line.hpp"

#include <vector>

#include "domains/geometry.hpp"
#include "operators/line/band_solver.hpp"
#include "operators/line/line_basis.hpp"
#include "operators/line/line_exponential.hpp"
#include "operators/line/linear_stages.hpp"
#include "operators/line/second_difference.hpp"
#include "operators/line/sweeps.hpp"

namespace ahat::detail {
namespace {

/// L = q D, with D the scheme's second difference.
class LineSolver final : public Resolvent {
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

class Line::Operator final : public GridLaplacian<Line> {
 public:
  using GridLaplacian::GridLaplacian;

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return std::make_unique<LineSolver>(grid_.layout(), axis(), grid_.scheme(), q(), systems);
  }

  std::unique_ptr<Exponential> exponential() const override {
    return line_exponential(grid_.layout(), std::make_shared<LineModes>(axis(), grid_.scheme()),
                            coefficient());
  }

  DirectCost direct_cost() const override { return DirectCost::low; }

  std::unique_ptr<DirectSolver> direct_solver(int systems) const override {
    return band_solver(grid_.layout(), axis(), grid_.scheme(), q(), systems);
  }

  std::unique_ptr<LinearStageSolver> linear_stage_solver(Shape shape, int stages) const override {
    if (grid_.scheme() != Scheme::fd2) return nullptr;
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it loses track of the unique_ptr
    return linear_stages(grid_.layout(), axis().boundary, q(), shape.parts, stages);
  }

 private:
  const Axis& axis() const { return grid_.axes()[0]; }
  std::complex<double> q() const { return coefficient() / (spacing(axis()) * spacing(axis())); }
};

Line::Line(const Axis& axis, Scheme scheme)
    : GridSpace({axis}, scheme, Layout(axis.points, Strands::count)) {}

std::shared_ptr<const LinearOperator> Line::laplacian(std::complex<double> c) const {
  return std::make_shared<Operator>(*this, c);
}

std::shared_ptr<const ModeBasis> Line::mode_basis() const {
  return line_basis(layout(), std::make_shared<LineModes>(axes()[0], scheme()));
}

}  // namespace ahat::detail
