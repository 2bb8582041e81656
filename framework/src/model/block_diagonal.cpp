#include <algorithm>
#include <utility>

#include "ahat/detail/linear_operator.hpp"

#include "model/block_exponential.hpp"

namespace ahat::detail {
namespace {

/// Each block's solver visits the tiles in an order of its own, so the systems wait in whole fields
/// between the caller's two passes. Solver is Resolvent or DirectSolver.
template <class Solver>
class BlockSolver : public Solver {
 public:
  BlockSolver(std::vector<std::unique_ptr<Solver>> blocks, const Layout& layout, int parts,
              int systems)
      : blocks_(std::move(blocks)),
        layout_(layout),
        in_(layout.tiles(), {parts}, 1),
        out_(layout.tiles(), {parts}, 1),
        systems_(layout.tiles(), {2, components()}, systems) {}

  void apply(const Fields& in, Fields& out) final {
    for (int i = 0; i < in.count(); ++i) {
      for (int c = 0; c < components(); ++c) {
        blocks_[c]->apply(component(in, i, c), out_);
        layout_.for_each_tile(
            [&](std::size_t tile) { copy(out_[tile], out[tile].component(i, c)); });
      }
    }
  }

  void factor(std::span<const std::complex<double>> shifts) final {
    for (const auto& block : blocks_) block->factor(shifts);
  }

  bool costly_to_factor() const final {
    return std::ranges::any_of(blocks_,
                               [](const auto& block) { return block->costly_to_factor(); });
  }

  void solve(TileVisitor fill, TileVisitor take) final {
    layout_.for_each_tile([&](std::size_t tile) { fill(tile, systems_[tile]); });
    for (int c = 0; c < components(); ++c) {
      blocks_[c]->solve(
          [&](std::size_t tile, Tile r) {
            for (int k = 0; k < r.count; ++k) copy(systems_[tile].component(k, c), r.field(k));
          },
          [&](std::size_t tile, Tile x) {
            for (int k = 0; k < x.count; ++k) copy(x.field(k), systems_[tile].component(k, c));
          });
    }
    layout_.for_each_tile([&](std::size_t tile) { take(tile, systems_[tile]); });
  }

 protected:
  int components() const { return static_cast<int>(blocks_.size()); }
  Solver& block(int c) { return *blocks_[c]; }

  /// A copy, which lasts until the next call.
  const Fields& component(const Fields& x, int i, int c) {
    layout_.for_each_tile([&](std::size_t tile) { copy(x[tile].component(i, c), in_[tile]); });
    return in_;
  }

 private:
  std::vector<std::unique_ptr<Solver>> blocks_;
  const Layout& layout_;
  Fields in_;
  Fields out_;
  Fields systems_;
};

class DirectBlockSolver final : public BlockSolver<DirectSolver> {
 public:
  using BlockSolver::BlockSolver;

  void factor_with(std::span<const std::complex<double>> shifts, const Fields& d) override {
    for (int c = 0; c < components(); ++c) block(c).factor_with(shifts, component(d, 0, c));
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

std::shared_ptr<const LinearOperator> block_diagonal(LinearOperators blocks, const Layout& layout,
                                                     int parts) {
  if (blocks.size() == 1) return blocks.front();
  return std::make_shared<BlockDiagonal>(std::move(blocks), layout, parts);
}

}  // namespace ahat::detail
