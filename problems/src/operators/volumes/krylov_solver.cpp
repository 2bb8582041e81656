#include "operators/volumes/krylov_solver.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "operators/volumes/bicgstab.hpp"

namespace ahat::detail {
namespace {

/// The tolerance until another is set. It suits a filter or a preconditioner.
constexpr double usual_tolerance = 1e-4;

class KrylovSolver final : public Resolvent {
 public:
  KrylovSolver(const Layout& layout, const CellMatrices& cells, const MultigridLevels* levels,
               Complex alpha, int systems)
      : layout_(layout),
        cells_(cells),
        alpha_(alpha),
        tau_(systems),
        in_(cells.box),
        out_(cells.box) {
    for (int k = 0; k < systems; ++k) systems_.emplace_back(cells.box);
    if (levels != nullptr) iteration_.emplace(cells, *levels);
  }

  void apply(const Fields& in, Fields& out) override {
    for (int i = 0; i < in.count(); ++i) {
      layout_.for_each_tile([&](std::size_t tile) { read(tile, in[tile].field(i), in_); });
      multiply(cells_, 0, -alpha_, in.parts(), in_, out_);
      layout_.for_each_tile([&](std::size_t tile) {
        const Tile image = out[tile].field(i);
        for_runs(tile, image, [&](int part, double& value, std::size_t p) {
          value = out_[part][p] / cells_.capacities[p];
        });
        layout_.clear_padding(tile, image);
      });
    }
  }

  void factor(std::span<const Complex> shifts) override {
    std::ranges::transform(shifts, tau_.begin(), [&](Complex shift) { return shift * alpha_; });
  }

  void set_tolerance(double tolerance) override { tolerance_ = tolerance; }
  double error() const override { return error_; }

  void solve(TileVisitor fill, TileVisitor take) override {
    const auto count = static_cast<int>(systems_.size());
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile r = scratch.tile(complex_scalar, count);
      fill(tile, r);
      for (int k = 0; k < count; ++k) read(tile, r.field(k), systems_[k]);
    });
    error_ = 0;
    for (int k = 0; k < count; ++k) {
      error_ = std::max(error_, iteration_.value().solve(tau_[k], tolerance_, systems_[k]));
    }
    layout_.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile x = scratch.tile(complex_scalar, count);
      for (int k = 0; k < count; ++k) {
        for_runs(tile, x.field(k),
                 [&](int part, double& value, std::size_t p) { value = systems_[k][part][p]; });
      }
      layout_.clear_padding(tile, x);
      take(tile, x);
    });
  }

 private:
  /// Calls each(part, value in the field, index in an array).
  template <class Double, class Each>
  void for_runs(std::size_t tile, BasicTile<Double> field, const Each& each) const {
    cells_.box.for_runs(tile, layout_.points_in(tile), [&](auto place, auto first, auto count) {
      for (int part = 0; part < field.parts(); ++part) {
        for (std::size_t j = 0; j < count; ++j) each(part, field.part(part)[place + j], first + j);
      }
    });
  }

  void read(std::size_t tile, ConstTile field, BoxArray& array) const {
    for_runs(tile, field, [&](int part, double value, std::size_t p) { array[part][p] = value; });
  }

  const Layout& layout_;
  const CellMatrices& cells_;
  Complex alpha_;
  std::vector<Complex> tau_;
  BoxArray in_;
  BoxArray out_;
  std::vector<BoxArray> systems_;
  std::optional<Bicgstab> iteration_;
  double tolerance_ = usual_tolerance;
  double error_ = 0;
};

}  // namespace

std::unique_ptr<Resolvent> krylov_solver(const Layout& layout, const CellMatrices& cells,
                                         const MultigridLevels* levels, Complex alpha,
                                         int systems) {
  return std::make_unique<KrylovSolver>(layout, cells, levels, alpha, systems);
}

}  // namespace ahat::detail
