#include "ahat/detail/layout.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>

#include "ahat/detail/parallel.hpp"

namespace ahat::detail {

namespace {

/// Layout::visit_places() for a whole tile. With the sizes known, each strand is a run that
/// vectorises.
template <std::size_t strands, int parts, class Visit>
void visit_whole(const std::size_t* first_points, std::size_t offset, const Visit& each) {
  for (std::size_t strand = 0; strand < strands; ++strand) {
    const std::size_t first = first_points[strand] + offset;
#pragma GCC unroll 8
    for (std::size_t row = 0; row < tile_points / strands; ++row) {
      for (int p = 0; p < parts; ++p) each(p, row * strands + strand, (first + row) * parts + p);
    }
  }
}

}  // namespace

Layout::Layout(std::size_t points, std::size_t strands, int threads)
    : points_{0, points, points}, advance_(tile_points / strands), threads_(threads) {
  for (std::size_t j = 0; j < tile_points; ++j) {
    const std::size_t strand = j % strands;
    const std::size_t start = strand * (points / strands) + std::min(strand, points % strands);
    first_tile_[j] = start + j / strands;
  }
}

Layout::Layout(const Ranks& ranks, LocalRange points, int threads)
    : Layout(points.count, 1, threads) {
  ranks_ = &ranks;
  points_ = points;
}

/// Calls each(entry, index among the natural values) for the entries of one field.
template <class Double, class Visit>
void Layout::visit(std::size_t tile, BasicTile<Double> field, const Visit& each) const {
  for (int c = 0; c < field.components; ++c) {
    const BasicTile<Double> x = field.component(0, c);
    const std::size_t first = c * points() * x.parts();
    visit_places(tile, x.parts(),
                 [&](int p, auto j, auto index) { each(x.part(p)[j], first + index); });
  }
}

/// Calls each(part, place in the tile, index among the natural values of one component).
template <class Visit>
void Layout::visit_places(std::size_t tile, int parts, const Visit& each) const {
  const std::size_t count = points_in(tile);
  if (count == tile_points && advance_ == tile_points) {
    return parts == 1 ? visit_whole<1, 1>(first_tile_.data(), tile * advance_, each)
                      : visit_whole<1, 2>(first_tile_.data(), tile * advance_, each);
  }
  if (count == tile_points && advance_ == tile_points / 8) {
    return parts == 1 ? visit_whole<8, 1>(first_tile_.data(), tile * advance_, each)
                      : visit_whole<8, 2>(first_tile_.data(), tile * advance_, each);
  }
  for (int p = 0; p < parts; ++p) {
    for (std::size_t j = 0; j < count; ++j) each(p, j, point(tile, j) * parts + p);
  }
}

void Layout::scatter(std::size_t tile, const double* values, Tile field) const {
  visit(tile, field, [&](double& entry, std::size_t index) { entry = values[index]; });
  clear_padding(tile, field);
}

void Layout::scatter(const double* values, Fields& field) const {
  for_each_tile([&](std::size_t tile) { scatter(tile, values, field[tile]); });
}

void Layout::gather(std::size_t tile, ConstTile field, double* values) const {
  visit(tile, field, [&](double entry, std::size_t index) { values[index] = entry; });
}

void Layout::gather(const Fields& field, double* values) const {
  for_each_tile([&](std::size_t tile) { gather(tile, field[tile], values); });
}

bool Layout::equal(const double* values, const Fields& field) const {
  return 0 == sum([&](std::size_t tile) {
           std::uint64_t differences = 0;
           visit(tile, field[tile], [&](double entry, std::size_t index) {
             differences |=
                 std::bit_cast<std::uint64_t>(entry) ^ std::bit_cast<std::uint64_t>(values[index]);
           });
           return differences != 0 ? 1.0 : 0.0;
         });
}

void Layout::clear_padding(std::size_t tile, Tile x) const {
  const std::size_t count = points_in(tile);
  if (count == tile_points) return;
  for (int p = 0; p < x.parts(); ++p) {
    for (std::size_t plane = 0; plane < x.size(); plane += tile_points) {
      std::fill_n(x.part(p) + plane + count, tile_points - count, 0.0);
    }
  }
}

void Layout::for_each_tile(FunctionRef<void(std::size_t)> work) const {
  parallel_for(tiles(), threads_, [&](std::size_t tile, int) { work(tile); });
}

template <class Combine>
double Layout::reduce(FunctionRef<double(std::size_t)> term, double start, Combine combine) const {
  std::array<double, 120> partial;  // divides evenly among most numbers of threads
  const std::size_t runs = std::min(partial.size(), tiles());
  parallel_for(runs, threads_, [&](std::size_t run, int) {
    double total = start;
    const std::size_t end = tiles() * (run + 1) / runs;
    for (std::size_t tile = tiles() * run / runs; tile < end; ++tile) {
      total = combine(total, term(tile));
    }
    partial[run] = total;
  });
  return std::accumulate(partial.begin(), partial.begin() + runs, start, combine);
}

double Layout::sum(FunctionRef<double(std::size_t)> term) const {
  return ranks_->sum(reduce(term, 0, std::plus()));
}

double Layout::largest(FunctionRef<double(std::size_t)> term) const {
  return ranks_->largest(
      reduce(term, -HUGE_VAL, [](double a, double b) { return std::max(a, b); }));
}

/// The sample is made of the tiles that a single rank would have.
void Layout::sample(const Fields& x, FunctionRef<void(ConstTile)> use) const {
  const std::size_t all_tiles = (points_.total + tile_points - 1) / tile_points;
  const std::size_t stride = static_cast<std::size_t>(std::sqrt(all_tiles)) | 1;
  Scratch scratch;
  const Tile part = scratch.tile(x.shape(), x.count());
  for (std::size_t whole = stride / 2; whole < all_tiles; whole += stride) {
    const std::size_t end = std::min((whole + 1) * tile_points, points_.end());
    for (std::size_t point = std::max(whole * tile_points, points_.first); point < end;) {
      const std::size_t tile = (point - points_.first) / tile_points;
      const std::size_t place = (point - points_.first) % tile_points;
      const std::size_t count = std::min(tile_points - place, end - point);
      point += count;
      if (count == points_in(tile)) {
        use(x[tile]);
        continue;
      }
      detail::clear(part);
      for (std::size_t j = place; j < x.parts() * part.size(); j += tile_points) {
        std::copy_n(x[tile].re + j, count, part.re + j);
      }
      use(part);
    }
  }
}

void Layout::copy(const Fields& from, Fields& to) const {
  for_each_tile([&](std::size_t tile) { detail::copy(from[tile], to[tile]); });
}

void Layout::clear(Fields& x) const {
  for_each_tile([&](std::size_t tile) { detail::clear(x[tile]); });
}

void Layout::scale(double a, Fields& x) const {
  for_each_tile([&](std::size_t tile) { detail::scale(a, x[tile]); });
}

void Layout::add(double a, const Fields& x, Fields& y) const {
  for_each_tile([&](std::size_t tile) { detail::add(a, x[tile], y[tile]); });
}

double Layout::norm1(const Fields& x) const {
  return sum([&](std::size_t tile) { return detail::norm1(x[tile]); });
}

double Layout::norm2(const Fields& x) const {
  if (const double square = dot(x, x); square > 1e-200 && square < 1e200) return std::sqrt(square);
  const double size = norm1(x);
  if (!std::isnormal(size)) return size;
  return size * std::sqrt(sum([&](std::size_t tile) {
           Scratch scratch;
           const Tile scaled = scratch.tile(x.shape(), x.count());
           detail::copy(x[tile], scaled);
           detail::scale(1 / size, scaled);
           return detail::dot(scaled, scaled);
         }));
}

double Layout::dot(const Fields& x, const Fields& y) const {
  return sum([&](std::size_t tile) { return detail::dot(x[tile], y[tile]); });
}

}  // namespace ahat::detail
