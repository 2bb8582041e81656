#include "operators/line/sweeps.hpp"

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

Sweeps::Sweeps(const Layout& layout, const Axis& axis, int systems)
    : layout_(layout),
      axis_(axis),
      strands_(layout.points()),
      systems_(systems),
      forward_(layout.tiles(), complex_scalar, systems) {
  for (System& system : systems_) system.tile_power.resize(layout.tiles() + 1);
}

void Sweeps::factor(std::size_t k, Tridiagonal system) {
  System& s = systems_[k];
  const Recurrence recurrence(axis_, system);
  s.w = recurrence.w;
  s.inverse_pivot = recurrence.inverse_pivot;

  const Response point{s.w, 1, 1};
  Response whole_tile;
  for (std::size_t row = 0; row < Strands::rows_per_tile; ++row) {
    s.power[row] = whole_tile.through;
    whole_tile = whole_tile.then(point);
  }
  s.power.back() = whole_tile.through;

  const std::size_t full_tiles = strands_.rows / Strands::rows_per_tile;
  Response strand;
  for (std::size_t tile = 0; tile < full_tiles; ++tile) {
    s.tile_power[tile] = strand.through;
    strand = strand.then(whole_tile);
  }
  s.tile_power[full_tiles] = strand.through;
  for (std::size_t row = 0; row < strands_.rows % Strands::rows_per_tile; ++row) {
    strand = strand.then(point);
  }
  s.response = {strand, strand.then(point)};

  Response line;
  for (std::size_t i = 0; i < Strands::count; ++i) line = line.then(response(s, i));
  s.ends = Ends(axis_.boundary, recurrence, line);
}

void Sweeps::solve(TileVisitor fill, TileVisitor take) {
  for (System& system : systems_) system.y = system.moment = {};
  for (std::size_t tile = 0; tile < layout_.tiles(); ++tile) {
    fill(tile, forward_[tile]);
    sweep_forward(tile, forward_[tile]);
  }
  for (System& system : systems_) join_strands(system);

  Scratch scratch;
  const Tile x = scratch.tile(complex_scalar, forward_.count());
  for (std::size_t tile = layout_.tiles(); tile-- > 0;) {
    sweep_back(tile, forward_[tile], x);
    layout_.clear_padding(tile, x);
    take(tile, x);
  }
}

void Sweeps::sweep_forward(std::size_t tile, Tile r) {
  const std::size_t points = layout_.points_in(tile);
  const std::size_t rows = points / Strands::count;
  dispatch([&]<int lanes>(Width<lanes>) {
    using Lanes = ComplexPack<lanes>;
    for (int k = 0; k < r.count; ++k) {
      System& s = systems_[k];
      const Tile field = r.field(k);
      const Complex w = s.w;
      for (std::size_t lane = 0; lane < Strands::count; lane += lanes) {
        Lanes y = Lanes::load(s.y.re, s.y.im, lane);
        Lanes moment{};
        for (std::size_t row = 0; row < rows; ++row) {
          y = multiply_add(w, y, Lanes::load(field.re, field.im, row * Strands::count + lane));
          y.store(field.re, field.im, row * Strands::count + lane);
          moment = multiply_add(s.power[row], y, moment);
        }
        y.store(s.y.re, s.y.im, lane);
        multiply_add(s.tile_power[tile], moment, Lanes::load(s.moment.re, s.moment.im, lane))
            .store(s.moment.re, s.moment.im, lane);
      }
      for (std::size_t j = rows * Strands::count, strand = 0; j < points; ++j, ++strand) {
        s.y.set(strand, Complex(field.re[j], field.im[j]) + w * s.y[strand]);
        s.moment.set(strand, s.moment[strand] + s.response[0].through * s.y[strand]);
      }
    }
  });
}

/// Finds the y and the x that enter each strand.
void Sweeps::join_strands(System& system) const {
  const auto through = [&](std::size_t s) { return response(system, s).through; };
  const auto echo = [&](std::size_t s) { return system.w * response(system, s).squares; };
  Complex y = 0;
  Complex moment = 0;
  Complex power = 1;
  for (std::size_t s = 0; s < Strands::count; ++s) {
    moment += power * (system.moment[s] + echo(s) * y);
    y = system.y[s] + through(s) * y;
    power *= through(s);
  }
  Complex x = system.ends.x.moment * moment + system.ends.x.last * y;
  y = system.ends.y.moment * moment + system.ends.y.last * y;

  std::array<Complex, Strands::count> last;
  for (std::size_t s = 0; s < Strands::count; ++s) {
    last[s] = system.y[s] + through(s) * y;
    system.moment.set(s, system.moment[s] + echo(s) * y);
    system.y.set(s, y);
    y = last[s];
  }

  // The back sweep's first row, which only the longer strands have, is done here.
  for (std::size_t s = Strands::count; s-- > 0;) {
    system.x.set(s, s < strands_.longer ? system.inverse_pivot * last[s] + system.w * x : x);
    x = system.inverse_pivot * system.moment[s] + through(s) * x;
  }
}

void Sweeps::sweep_back(std::size_t tile, ConstTile y, Tile x) {
  const std::size_t rows = layout_.points_in(tile) / Strands::count;
  dispatch([&]<int lanes>(Width<lanes>) {
    using Lanes = ComplexPack<lanes>;
    for (int k = 0; k < x.count; ++k) {
      System& s = systems_[k];
      const ConstTile in = y.field(k);
      const Tile out = x.field(k);
      const Complex w = s.w;
      const Complex inverse_pivot = s.inverse_pivot;
      for (std::size_t lane = 0; lane < Strands::count; lane += lanes) {
        const Lanes entering = s.tile_power[tile] * Lanes::load(s.y.re, s.y.im, lane);
        Lanes last = Lanes::load(s.x.re, s.x.im, lane);
        if (rows < Strands::rows_per_tile) last.store(out.re, out.im, rows * Strands::count + lane);
        for (std::size_t row = rows; row-- > 0;) {
          const std::size_t j = row * Strands::count + lane;
          const Lanes whole =
              multiply_add(s.power[row + 1], entering, Lanes::load(in.re, in.im, j));
          last = multiply_add(w, last, inverse_pivot * whole);
          last.store(out.re, out.im, j);
        }
        last.store(s.x.re, s.x.im, lane);
      }
    }
  });
}

}  // namespace ahat::detail
