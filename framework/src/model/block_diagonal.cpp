#include <algorithm>
#include <utility>

#include "ahat/detail/linear_operator.hpp"

#include "model/block_exponential.hpp"

namespace ahat::detail {
namespace {

using Shifts = std::span<const std::complex<double>>;

/// The shift of system k for component c, from a list with one for each system or for each pair.
std::complex<double> shift_of(Shifts shifts, int systems, int k, int c) {
  const auto stride = static_cast<int>(shifts.size()) / systems;
  return shifts[k * stride + (stride > 1 ? c : 0)];
}

/// Hands the components of a state to solvers that take scalar fields.
class ComponentCopier {
 public:
  ComponentCopier(const Layout& layout, int parts)
      : layout_(layout), in_(layout.tiles(), {parts}, 1), out_(layout.tiles(), {parts}, 1) {}

  /// A copy, which lasts until the next call.
  const Fields& component(const Fields& x, int i, int c) {
    layout_.for_each_tile([&](std::size_t tile) { copy(x[tile].component(i, c), in_[tile]); });
    return in_;
  }

  /// out = factor L in, for component c of each field.
  void apply(Resolvent& L, std::complex<double> factor, int c, const Fields& in, Fields& out) {
    for (int i = 0; i < in.count(); ++i) {
      if (factor != 0.0) L.apply(component(in, i, c), out_);
      layout_.for_each_tile([&](std::size_t tile) {
        const Tile image = out[tile].component(i, c);
        factor != 0.0 ? copy(out_[tile], image) : clear(image);
        if (factor != 1.0) scale(factor, image);
      });
    }
  }

 private:
  const Layout& layout_;
  Fields in_;
  Fields out_;
};

/// For multiples of one operator. Each component of each system is a system of that operator, in
/// the order in which a tile lists them, so a solve copies nothing.
class CommonSolver final : public Resolvent {
 public:
  CommonSolver(const CommonLaplacian& common, const Layout& layout, int parts, int systems)
      : ratios_(common.ratios),
        systems_(systems),
        shifts_(systems * ratios_.size()),
        solver_(common.largest->resolvent(systems * components())),
        copier_(layout, parts) {}

  void apply(const Fields& in, Fields& out) override {
    for (int c = 0; c < components(); ++c) copier_.apply(*solver_, ratios_[c], c, in, out);
  }

  void factor(Shifts shifts) override {
    for (int k = 0; k < systems_; ++k) {
      for (int c = 0; c < components(); ++c) {
        shifts_[k * components() + c] = shift_of(shifts, systems_, k, c) * ratios_[c];
      }
    }
    solver_->factor(shifts_);
  }

  bool costly_to_factor() const override { return solver_->costly_to_factor(); }

  void solve(TileVisitor fill, TileVisitor take) override {
    const auto grouped = [&](Tile x) { return Tile(x.re, x.im, systems_, components()); };
    solver_->solve([&](std::size_t tile, Tile r) { fill(tile, grouped(r)); },
                   [&](std::size_t tile, Tile x) { take(tile, grouped(x)); });
  }

 private:
  int components() const { return static_cast<int>(ratios_.size()); }

  std::vector<std::complex<double>> ratios_;
  int systems_;
  std::vector<std::complex<double>> shifts_;
  std::unique_ptr<Resolvent> solver_;
  ComponentCopier copier_;
};

/// Each block's solver visits the tiles in an order of its own, so the systems wait in whole
/// fields. The caller's two passes join those of the first block and of the last. Solver is
/// Resolvent or DirectSolver.
template <class Solver>
class BlockSolver : public Solver {
 public:
  BlockSolver(std::vector<std::unique_ptr<Solver>> blocks, const Layout& layout, int parts,
              int systems)
      : blocks_(std::move(blocks)),
        copier_(layout, parts),
        shifts_(systems),
        systems_(layout.tiles(), {2, components()}, systems, Use::on_demand) {}

  void apply(const Fields& in, Fields& out) final {
    for (int c = 0; c < components(); ++c) copier_.apply(*blocks_[c], 1, c, in, out);
  }

  void factor(Shifts shifts) final {
    const int systems = systems_.count();
    for (int c = 0; c < components(); ++c) {
      for (int k = 0; k < systems; ++k) shifts_[k] = shift_of(shifts, systems, k, c);
      blocks_[c]->factor(shifts_);
    }
  }

  bool costly_to_factor() const final {
    return std::ranges::any_of(blocks_,
                               [](const auto& block) { return block->costly_to_factor(); });
  }

  void set_tolerance(double tolerance) final {
    for (const auto& block : blocks_) block->set_tolerance(tolerance);
  }

  double error() const final {
    double most = 0;
    for (const auto& block : blocks_) most = std::max(most, block->error());
    return most;
  }

  void solve(TileVisitor fill, TileVisitor take) final {
    for (int c = 0; c < components(); ++c) {
      blocks_[c]->solve(
          [&](std::size_t tile, Tile r) {
            if (c == 0) fill(tile, systems_[tile]);
            for (int k = 0; k < r.count; ++k) copy(systems_[tile].component(k, c), r.field(k));
          },
          [&](std::size_t tile, Tile x) {
            for (int k = 0; k < x.count; ++k) copy(x.field(k), systems_[tile].component(k, c));
            if (c + 1 == components()) take(tile, systems_[tile]);
          });
    }
  }

 protected:
  int components() const { return static_cast<int>(blocks_.size()); }
  Solver& block(int c) { return *blocks_[c]; }
  ComponentCopier& copier() { return copier_; }

 private:
  std::vector<std::unique_ptr<Solver>> blocks_;
  ComponentCopier copier_;
  std::vector<std::complex<double>> shifts_;  ///< of one block
  Fields systems_;
};

class DirectBlockSolver final : public BlockSolver<DirectSolver> {
 public:
  using BlockSolver::BlockSolver;

  void factor_with(Shifts shifts, const Fields& d) override {
    for (int c = 0; c < components(); ++c) {
      block(c).factor_with(shifts, copier().component(d, 0, c));
    }
  }
};

class BlockDiagonal final : public LinearOperator {
 public:
  BlockDiagonal(LinearOperators blocks, const Layout& layout, int parts)
      : blocks_(std::move(blocks)), layout_(layout), parts_(parts) {}

  NumericalRange numerical_range() const override {
    return largest(&LinearOperator::numerical_range);
  }
  DirectCost direct_cost() const override { return largest(&LinearOperator::direct_cost); }

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    if (const auto common = common_laplacian(blocks_)) {
      return std::make_unique<CommonSolver>(*common, layout_, parts_, systems);
    }
    return join<BlockSolver<Resolvent>>(&LinearOperator::resolvent, systems);
  }

  bool has_exponential() const override {
    return std::ranges::all_of(blocks_, &LinearOperator::has_exponential);
  }

  std::unique_ptr<Exponential> exponential() const override {
    return has_exponential() ? block_exponential(blocks_, layout_) : nullptr;
  }

  bool is_of_second_order() const override {
    return std::ranges::all_of(blocks_, &LinearOperator::is_of_second_order);
  }

  std::unique_ptr<DirectSolver> direct_solver(int systems) const override {
    return join<DirectBlockSolver>(&LinearOperator::direct_solver, systems);
  }

  std::unique_ptr<DirectSolver> approximate_solver(int systems) const override {
    return join<DirectBlockSolver>(&LinearOperator::approximate_solver, systems);
  }

  LinearOperators blocks() const override { return blocks_; }

 private:
  template <class Property>
  Property largest(Property (LinearOperator::*property)() const) const {
    Property most{};
    for (const auto& block : blocks_) most = std::max(most, ((*block).*property)());
    return most;
  }

  /// Null if some block has no such solver.
  template <class Joint, class Solver>
  std::unique_ptr<Solver> join(std::unique_ptr<Solver> (LinearOperator::*make)(int) const,
                               int systems) const {
    std::vector<std::unique_ptr<Solver>> solvers;
    for (const auto& block : blocks_) {
      if (!solvers.emplace_back(((*block).*make)(systems))) return nullptr;
    }
    return std::make_unique<Joint>(std::move(solvers), layout_, parts_, systems);
  }

  LinearOperators blocks_;
  const Layout& layout_;
  int parts_;
};

}  // namespace

std::optional<CommonLaplacian> common_laplacian(const LinearOperators& blocks) {
  CommonLaplacian common;
  std::complex<double> largest = 0;
  for (const auto& block : blocks) {
    const auto multiple = block->laplacian_multiple();
    if (!multiple) return std::nullopt;
    common.ratios.push_back(*multiple);
    if (common.largest && std::abs(*multiple) <= std::abs(largest)) continue;
    common.largest = block;
    largest = *multiple;
  }
  for (auto& ratio : common.ratios) {
    if (ratio != 0.0) ratio = ratio == largest ? 1 : ratio / largest;
  }
  return common;
}

std::shared_ptr<const LinearOperator> block_diagonal(LinearOperators blocks, const Layout& layout,
                                                     int parts) {
  if (blocks.size() == 1) return blocks.front();
  return std::make_shared<BlockDiagonal>(std::move(blocks), layout, parts);
}

}  // namespace ahat::detail
