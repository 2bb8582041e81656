#include "operators/modes/symbol_operator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "formula/vector_math.hpp"
#include "operators/modes/mode_table.hpp"
#include "operators/modes/symbol_checks.hpp"
#include "operators/phase.hpp"

namespace ahat::detail {
namespace {

/// Beyond this angle, for_phases() could not find the number of turns.
constexpr double largest_angle = 1e12;

class SymbolSolver final : public Resolvent {
 public:
  SymbolSolver(std::shared_ptr<const ModeTable> table, int systems)
      : filter_(std::move(table), systems), shifts_(systems) {}

  void apply(const Fields& in, Fields& out) override { filter_.multiply(in, out); }

  void factor(std::span<const Complex> shifts) override {
    std::ranges::copy(shifts, shifts_.begin());
  }

  void solve(TileVisitor fill, TileVisitor take) override {
    const double scale = 1 / filter_.normalisation();
    const auto inverses = [&](int k, ModeFactors z, std::size_t count, Tile room) {
      for_packs(count, [=, shift = shifts_[k]]<int lanes>(At<lanes> at) {
        const auto product = shift * ComplexPack<lanes>::load(z.re, z.im, at.offset);
        const Pack<lanes> re = 1 - product.re;
        const Pack<lanes> ratio = scale / (re * re + product.im * product.im);
        at(room.re) = ratio * re;
        at(room.im) = ratio * product.im;
      });
    };
    filter_.pass(fill, inverses, take);
  }

 private:
  TableFilter filter_;
  std::vector<Complex> shifts_;
};

class SymbolExponential final : public Exponential {
 public:
  SymbolExponential(const std::shared_ptr<const ModeTable>& table, const SymbolRange& range)
      : layout_(table->layout()),
        range_(range),
        filter_(table, 1),
        state_(layout_.tiles(), complex_scalar, 1) {}

  double spectral_radius() const override { return range_.radius; }

  void start(TileVisitor fill, double tau) override { advance(fill, tau); }

  void advance(TileVisitor change, double tau) override {
    filter_.pass(
        [&](std::size_t tile, Tile x) {
          copy(state_[tile], x);
          change(tile, x);
        },
        [&](int, ModeFactors z, std::size_t count, Tile room) { tabulate(tau, z, count, room); },
        [&](std::size_t tile, Tile x) { copy(x, state_[tile]); });
  }

  void finish(TileVisitor take) override {
    layout_.for_each_tile([&](std::size_t tile) {
      take(tile, state_[tile]);
      layout_.clear_padding(tile, state_[tile]);
    });
  }

 private:
  /// room = exp(τz)/normalisation. It first holds the moduli and the angles.
  void tabulate(double tau, ModeFactors z, std::size_t count, Tile room) const {
    const Reciprocal scale(filter_.normalisation());
    dispatch([=, range = range_, re = room.re, im = room.im]<int lanes>(Width<lanes> width) {
      for_packs(width, count, [=](At<lanes> at) {
        at(re) = Pack<lanes>{} + 1;
        at(im) = tau * at(z.im);
      });
      if (!range.is_lossless) {
        for (std::size_t j = 0; j < count; ++j) re[j] = std::exp(tau * z.re[j]);
      }
      if (std::abs(tau) * range.radius > largest_angle) {
        for (std::size_t j = 0; j < count; ++j) im[j] = std::remainder(im[j], 2 * std::numbers::pi);
      }
      for_phases(
          width, count, [=](At<lanes> at) { return at(im); },
          [=](At<lanes> at, const ComplexPack<lanes>& phase) {
            (scale * ComplexPack<lanes>{at(re) * phase.re, at(re) * phase.im})
                .store(re, im, at.offset);
          });
    });
  }

  const Layout& layout_;
  SymbolRange range_;
  TableFilter filter_;
  Fields state_;
};

/// An operator whose eigenvectors are the modes, and whose eigenvalues are a table's entries.
class SymbolOperator final : public LinearOperator {
 public:
  SymbolOperator(std::shared_ptr<const ModeTable> table, const SymbolRange& range)
      : table_(std::move(table)), range_(range) {}

  NumericalRange numerical_range() const override {
    return range_.is_lossless ? NumericalRange::imaginary_axis : NumericalRange::left_half_plane;
  }

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return std::make_unique<SymbolSolver>(table_, systems);
  }

  bool has_exponential() const override { return true; }

  std::unique_ptr<Exponential> exponential() const override {
    return std::make_unique<SymbolExponential>(table_, range_);
  }

 private:
  std::shared_ptr<const ModeTable> table_;
  SymbolRange range_;
};

}  // namespace

FieldMapFactory symbol_filter(const Layout& layout, std::shared_ptr<const ModeBasis> basis,
                              GridSymbol symbol, bool is_real) {
  require_valid(symbol, layout, is_real);
  const auto table = std::make_shared<const ModeTable>(
      layout, std::move(basis),
      [symbol = std::move(symbol)](const GridSymbol::Modes& modes, double* re, double* im) {
        symbol.evaluate(modes, re, im);
      });
  return [table](int /*parts*/, int /*count*/) -> FieldMap {
    return [filter = std::make_shared<TableFilter>(table, 1)](const Fields& in, Fields& out) {
      filter->multiply(in, out);
    };
  };
}

/// Rounding is taken out of the real parts, so that the numerical range is exactly as the gate is
/// told.
ShiftedOperator symbol_operator(const Layout& layout, std::shared_ptr<const ModeBasis> basis,
                                GridSymbol symbol, bool is_real) {
  require_valid(symbol, layout, is_real);
  const SymbolRange range = range_of(symbol, layout);
  const auto table = std::make_shared<const ModeTable>(
      layout, std::move(basis),
      [range, symbol = std::move(symbol)](const GridSymbol::Modes& modes, double* re, double* im) {
        symbol.evaluate(modes, re, im);
        for (std::size_t j = 0; j < tile_points; ++j) {
          re[j] = range.is_lossless ? 0 : std::min(re[j] - range.growth, 0.0);
        }
      });
  return {std::make_shared<SymbolOperator>(table, range), range.growth};
}

}  // namespace ahat::detail
