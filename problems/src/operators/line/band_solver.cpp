#include "operators/line/band_solver.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "ahat/detail/subnormals.hpp"
#include "ahat/vector.hpp"

#include "domains/geometry.hpp"
#include "operators/line/band_ldlt.hpp"
#include "operators/line/band_lu.hpp"
#include "operators/line/second_difference.hpp"
#include "operators/mesh/lanes.hpp"

namespace ahat::detail {
namespace {

/// Systems that are solved side by side, unless one of them needs pivoting.
class BandBatch {
 public:
  BandBatch(const BandMatrix& K, int first, int count)
      : first_(first),
        count_(count),
        lanes_(std::bit_ceil<std::size_t>(count)),
        ldlt_(K.size(), K.bandwidth(), static_cast<int>(lanes_)),
        x_(2 * lanes_ * (K.size() + K.bandwidth()), Use::on_demand) {
    for (int k = 0; k < count; ++k) lu_.emplace_back(K.size(), K.bandwidth());
  }

  void factor(const BandSystems& systems, std::span<const Complex> shifts) {
    pivoting_ = !ldlt_.factor(systems, shifts.subspan(first_, count_));
    for (int k = 0; pivoting_ && k < count_; ++k) lu_[k].factor(systems, shifts[first_ + k]);
  }

  /// Takes its right-hand sides from a tile of all the systems, whose points go to `rows`.
  void read(std::span<const std::size_t> rows, ConstTile systems) {
    for (int k = 0; k < count_; ++k) {
      const ConstTile r = systems.field(first_ + k);
      Complex* const to = x() + k;
      for (std::size_t j = 0; j < rows.size(); ++j) to[rows[j] * lanes_] = {r.re[j], r.im[j]};
    }
  }

  void solve() {
    if (!pivoting_) return ldlt_.solve(x_.data());
    for (int k = 0; k < count_; ++k) lu_[k].solve(x() + k, lanes_);
  }

  void write(std::span<const std::size_t> rows, Tile systems) {
    for (int k = 0; k < count_; ++k) {
      const Tile solution = systems.field(first_ + k);
      const Complex* const from = x() + k;
      for (std::size_t j = 0; j < rows.size(); ++j) {
        solution.re[j] = from[rows[j] * lanes_].real();
        solution.im[j] = from[rows[j] * lanes_].imag();
      }
    }
  }

 private:
  Complex* x() { return reinterpret_cast<Complex*>(x_.data()); }

  int first_;
  int count_;
  std::size_t lanes_;
  BandLdlt ldlt_;
  std::vector<BandLu> lu_;
  bool pivoting_ = false;
  Buffer x_;
};

class BandSolver final : public DirectSolver {
 public:
  BandSolver(const Layout& layout, const Axis& axis, Scheme scheme, Complex q, int systems)
      : layout_(layout),
        axis_(axis),
        scheme_(scheme),
        q_(q),
        systems_(systems),
        K_(layout.points(), stencil_weights(scheme).size() * (is_periodic() ? 2 : 1)),
        d_(2 * layout.points(), Use::on_demand) {
    for (int first = 0; first < systems; first += most_lanes()) {
      batches_.emplace_back(K_, first, std::min(most_lanes(), systems - first));
    }
  }

  void apply(const Fields& in, Fields& out) override {
    second_difference(layout_, axis_, scheme_, q_, in, out);
  }

  void factor(std::span<const Complex> shifts) override {
    std::fill_n(diagonal(), layout_.points(), 0.0);
    factor_batches(shifts);
  }

  void factor_with(std::span<const Complex> shifts, const Fields& d) override {
    for_tiles([&](std::size_t tile, std::span<const std::size_t> rows) {
      const ConstTile values = d[tile];
      for (std::size_t j = 0; j < rows.size(); ++j) {
        diagonal()[rows[j]] = {values.re[j], values.parts() == 2 ? values.im[j] : 0};
      }
    });
    factor_batches(shifts);
  }

  void solve(TileVisitor fill, TileVisitor take) override {
    Scratch scratch;
    const Tile values = scratch.tile(complex_scalar, systems_);
    for_tiles([&](std::size_t tile, std::span<const std::size_t> rows) {
      fill(tile, values);
      for (BandBatch& batch : batches_) batch.read(rows, values);
    });
    for (BandBatch& batch : batches_) batch.solve();
    for_tiles([&](std::size_t tile, std::span<const std::size_t> rows) {
      for (BandBatch& batch : batches_) batch.write(rows, values);
      layout_.clear_padding(tile, values);
      take(tile, values);
    });
  }

 private:
  bool is_periodic() const { return axis_.boundary == Boundary::periodic; }
  Complex* diagonal() { return reinterpret_cast<Complex*>(d_.data()); }

  /// A periodic line is ordered 0, n − 1, 1, n − 2, …, which gives a band of twice the width.
  std::size_t row_of(std::size_t point) const {
    return is_periodic() ? std::min(2 * point, 2 * (layout_.points() - point) - 1) : point;
  }

  /// Calls each(tile, the rows of its points).
  template <class Visit>
  void for_tiles(const Visit& each) const {
    std::array<std::size_t, tile_points> storage;
    for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
      const std::span rows(storage.data(), layout_.points_in(tile));
      for (std::size_t j = 0; j < rows.size(); ++j) rows[j] = row_of(layout_.point(tile, j));
      each(tile, rows);
    }
  }

  void assemble() {
    for (std::size_t point = 0; point < layout_.points(); ++point) {
      const std::size_t j = row_of(point);
      K_.row_sum(j) = stiffness_row(axis_, scheme_, point, [&](std::size_t other, double value) {
        if (row_of(other) > j) K_.below(j, row_of(other) - j) += value;
      });
    }
    assembled_ = true;
  }

  void factor_batches(std::span<const Complex> shifts) {
    if (!assembled_) assemble();
    const FlushSubnormals flush;  // the coupling of a periodic line's halves decays exponentially
    for (BandBatch& batch : batches_) batch.factor({K_, q_, diagonal()}, shifts);
  }

  Layout layout_;
  Axis axis_;
  Scheme scheme_;
  Complex q_;
  int systems_;
  BandMatrix K_;  ///< −D
  bool assembled_ = false;
  Buffer d_;
  std::vector<BandBatch> batches_;
};

}  // namespace

std::unique_ptr<DirectSolver> band_solver(const Layout& layout, const Axis& axis, Scheme scheme,
                                          Complex q, int systems) {
  return std::make_unique<BandSolver>(layout, axis, scheme, q, systems);
}

}  // namespace ahat::detail
