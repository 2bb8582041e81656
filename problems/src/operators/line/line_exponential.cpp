#include "operators/line/line_exponential.hpp"

#include <algorithm>

#include "operators/factors.hpp"

namespace ahat::detail {
namespace {

class LineExponential final : public Exponential {
 public:
  LineExponential(const Layout& layout, const std::shared_ptr<const LineModes>& modes,
                  std::complex<double> c)
      : tiles_(layout.tiles()),
        coefficient_(c),
        line_(layout, modes, 1),
        table_(RowFourier::most_factors) {}

  double spectral_radius() const override {
    return -std::abs(coefficient_) * std::ranges::min(line_.modes().eigenvalues);
  }

  void start(TileVisitor fill, double tau) override { advance(fill, tau); }

  void advance(TileVisitor change, double tau) override {
    finish([&](std::size_t tile, const Tile& values) {
      change(tile, values);
      line_.write(tile, values);
    });
    const LineModes& modes = line_.modes();
    line_.filter(0, [&](std::size_t first, std::size_t count) {
      return table_.exponentials(tau * coefficient_, &modes.eigenvalues[first], count,
                                 modes.normalisation());
    });
  }

  void finish(TileVisitor take) override {
    Scratch scratch;
    const Tile values = scratch.tile(complex_scalar, 1);
    for (std::size_t tile = 0; tile < tiles_; ++tile) {
      line_.read(tile, values);
      take(tile, values);
    }
  }

 private:
  std::size_t tiles_;
  std::complex<double> coefficient_;
  LineFilter line_;
  FactorTable table_;
};

}  // namespace

std::unique_ptr<Exponential> line_exponential(const Layout& layout,
                                              const std::shared_ptr<const LineModes>& modes,
                                              std::complex<double> c) {
  return std::make_unique<LineExponential>(layout, modes, c);
}

}  // namespace ahat::detail
