#include "operators/line/line_basis.hpp"

#include <utility>

namespace ahat::detail {
namespace {

static_assert(RowFourier::most_factors <= ModeRun::longest);

class LineModeFilter final : public ModeFilter {
 public:
  LineModeFilter(const Layout& layout, std::shared_ptr<const LineModes> modes, int most_fields)
      : line_(layout, std::move(modes), most_fields) {}

  void pass(int fields, TileVisitor fill, Factors factors, TileVisitor take) override {
    Scratch scratch;
    const Tile room = scratch.tile(complex_scalar, ModeRun::longest / tile_points);
    line_.write(fields, fill);
    for (int k = 0; k < fields; ++k) {
      line_.filter(k, [&](std::size_t first, std::size_t count) {
        return factors(k, {0, first, count}, room);
      });
    }
    line_.read(fields, take);
  }

 private:
  LineFilter line_;
};

class LineBasis final : public ModeBasis {
 public:
  LineBasis(const Layout& layout, std::shared_ptr<const LineModes> modes)
      : layout_(layout), modes_(std::move(modes)) {}

  std::size_t blocks() const override { return 1; }
  std::size_t block_size() const override { return modes_->eigenvalues.size(); }
  double normalisation() const override { return modes_->normalisation(); }

  Mode mode_at(std::size_t /*block*/, std::size_t place) const override {
    return {modes_->present_mode_at(place), 0, 0};
  }

  std::unique_ptr<ModeFilter> filter(int most_fields) const override {
    return std::make_unique<LineModeFilter>(layout_, modes_, most_fields);
  }

 private:
  const Layout& layout_;
  std::shared_ptr<const LineModes> modes_;
};

}  // namespace

std::shared_ptr<const ModeBasis> line_basis(const Layout& layout,
                                            std::shared_ptr<const LineModes> modes) {
  return std::make_shared<LineBasis>(layout, std::move(modes));
}

}  // namespace ahat::detail
