#include "model/block_exponential.hpp"

#include <algorithm>
#include <vector>

namespace ahat::detail {
namespace {

/// A visitor needs all components of a tile at once, so the state waits in a whole field.
class BlockExponential final : public Exponential {
 public:
  BlockExponential(const LinearOperators& blocks, const Layout& layout)
      : layout_(layout), state_(layout.tiles(), {2, static_cast<int>(blocks.size())}, 1) {
    for (const auto& block : blocks) blocks_.push_back(block->exponential());
  }

  double spectral_radius() const override {
    double radius = 0;
    for (const auto& block : blocks_) radius = std::max(radius, block->spectral_radius());
    return radius;
  }

  void start(TileVisitor fill, double tau) override { advance(fill, tau); }

  void advance(TileVisitor change, double tau) override {
    finish(change);
    for (int c = 0; c < std::ssize(blocks_); ++c) {
      blocks_[c]->start([&](std::size_t tile, Tile x) { copy(state_[tile].component(0, c), x); },
                        tau);
      blocks_[c]->finish([&](std::size_t tile, Tile x) { copy(x, state_[tile].component(0, c)); });
    }
  }

  void finish(TileVisitor take) override {
    layout_.for_each_tile([&](std::size_t tile) { take(tile, state_[tile]); });
  }

 private:
  const Layout& layout_;
  std::vector<std::unique_ptr<Exponential>> blocks_;
  Fields state_;
};

}  // namespace

std::unique_ptr<Exponential> block_exponential(const LinearOperators& blocks,
                                               const Layout& layout) {
  return std::make_unique<BlockExponential>(blocks, layout);
}

}  // namespace ahat::detail
