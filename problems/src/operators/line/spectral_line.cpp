#include "operators/line/spectral_line.hpp"

#include <utility>
#include <vector>

#include "domains/geometry.hpp"
#include "operators/spectral_solver.hpp"
#include "transform/fftw_plan.hpp"

namespace ahat::detail {

struct SpectralLine::Plan {
  explicit Plan(const Axis& along)
      : axis(along),
        size(period(axis)),
        forward(size, FftwPlan::Sign::forward),
        backward(size, FftwPlan::Sign::backward) {
    for (std::size_t k = 0; k < size; ++k) {
      eigenvalues.push_back(eigenvalue(axis, Scheme::spectral, k));
    }
  }

  Axis axis;
  std::size_t size;
  FftwPlan forward;
  FftwPlan backward;
  std::vector<double> eigenvalues;
};

class SpectralLine::Solver final : public SpectralSolver {
 public:
  Solver(const Layout& layout, std::shared_ptr<const Plan> plan, std::complex<double> c,
         int systems)
      : SpectralSolver(layout, c, systems),
        plan_(std::move(plan)),
        tiles_(layout.tiles(), complex_scalar, capacity()),
        state_(2 * (plan_->size + tile_points)),
        modes_(2 * plan_->size) {}

 private:
  void filter(std::span<const Symbol> symbols, TileVisitor fill, TileVisitor take) override {
    count_ = static_cast<int>(symbols.size());
    for (std::size_t tile = 0; tile < tiles_.tiles(); ++tile) fill(tile, values(tile));
    for (int k = 0; k < count_; ++k) {
      load(k);
      continue_state();
      plan_->forward(state_.data(), modes_.data());
      multiply(symbols[k]);
      plan_->backward(modes_.data(), state_.data());
      store(k);
    }
    for (std::size_t tile = 0; tile < tiles_.tiles(); ++tile) {
      layout().clear_padding(tile, values(tile));
      take(tile, values(tile));
    }
  }

  Tile values(std::size_t tile) { return packed_tile(tiles_[tile].re, complex_scalar, count_); }

  /// Calls each(re, im, pair) with every value of field k and its place in the state.
  template <class Visit>
  void visit(int k, const Visit& each) {
    dispatch([&](auto) {
      for (std::size_t tile = 0; tile < tiles_.tiles(); ++tile) {
        const Tile x = values(tile).field(k);
        double* const pairs = state_.data() + 2 * tile * tile_points;
        for (std::size_t j = 0; j < tile_points; ++j) each(x.re[j], x.im[j], pairs + 2 * j);
      }
    });
  }

  void load(int k) {
    visit(k, [](double re, double im, double* pair) {
      pair[0] = re;
      pair[1] = im;
    });
  }

  void store(int k) {
    visit(k, [](double& re, double& im, const double* pair) {
      re = pair[0];
      im = pair[1];
    });
  }

  void continue_state() {
    const Axis& axis = plan_->axis;
    if (axis.boundary == Boundary::periodic) return;
    auto* const u = reinterpret_cast<std::complex<double>*>(state_.data());
    const std::size_t n = axis.points;
    if (axis.boundary == Boundary::neumann) {
      for (std::size_t j = 0; j < n; ++j) u[2 * n - 1 - j] = u[j];
    } else {
      for (std::size_t j = 0; j < n; ++j) u[2 * n - j] = -u[j];
      u[n] = u[2 * n + 1] = 0;
    }
  }

  void multiply(const Symbol& symbol) {
    symbol.visit(1 / static_cast<double>(plan_->size), [&](auto factor) {
      dispatch([factor, size = plan_->size, lambda = plan_->eigenvalues.data(),
                z = modes_.data()](auto) {
        for (std::size_t k = 0; k < size; ++k) {
          const auto [re, im] = factor(lambda[k]);
          const double x = z[2 * k];
          const double y = z[2 * k + 1];
          z[2 * k] = re * x - im * y;
          z[2 * k + 1] = re * y + im * x;
        }
      });
    });
  }

  std::shared_ptr<const Plan> plan_;
  Fields tiles_;
  int count_ = 0;  ///< of the fields now in each tile
  Buffer state_;
  Buffer modes_;
};

class SpectralLine::Operator final : public GridLaplacian<SpectralLine> {
 public:
  using GridLaplacian::GridLaplacian;

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return std::make_unique<Solver>(grid_.layout(), grid_.plan_, coefficient(), systems);
  }
};

SpectralLine::SpectralLine(const Axis& axis)
    : GridSpace({axis}, Scheme::spectral, Layout(axis.points)),
      plan_(std::make_shared<Plan>(axis)) {}

std::shared_ptr<const LinearOperator> SpectralLine::laplacian(std::complex<double> c) const {
  return std::make_shared<Operator>(*this, c);
}

}  // namespace ahat::detail
