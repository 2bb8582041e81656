#include "operators/box/pencil_rows.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "ahat/detail/parallel.hpp"

#include "operators/box/slab_points.hpp"
#include "transform/transpose.hpp"

namespace ahat::detail {
namespace {

template <int lanes>
void copy_field(Width<lanes> width, ConstTile from, Tile to) {
  for_packs(width, tile_points, [=](auto at) { at(to.re) = at(from.re); });
  for_packs(width, tile_points, [=](auto at) { at(to.im) = at(from.im); });
}

}  // namespace

PencilRows::PencilRows(const Layout& layout, const BoxPlan& plan, int most_fields)
    : layout_(layout),
      plan_(plan),
      plane_size_(((count_tiles(pencil_lines * plan.row_length) + 2) | 1) * tile_points) {
  const std::size_t pencils = count_pencils(plan.rows);
  const std::size_t runs = std::min<std::size_t>(layout.threads(), pencils);
  for (std::size_t r = 0; r < runs; ++r) {
    runs_.push_back({pencils * r / runs, pencils * (r + 1) / runs,
                     Buffer(2 * most_fields * plane_size_), Buffer(2 * most_fields * tile_points),
                     Slices(plan.slabs * pencil_lines + plan.last->transform->work_size())});
  }
}

std::size_t PencilRows::first_point(std::size_t pencil) const {
  return std::min(pencil * pencil_lines, plan_.rows) * plan_.row_length;
}

Tile PencilRows::planes_at(Run& run, int field, std::size_t offset) const {
  double* const re = run.planes.data() + 2 * field * plane_size_ + offset;
  return {re, re + plane_size_, 1};
}

/// Column j of the slabs comes from x[place(j)].
template <class Place>
void PencilRows::store_rows(const Slice* x, const Place& place, std::size_t pencil, int field,
                            Slabs to) {
  dispatch([=, slices = &plan_.slice_of_row[pencil * pencil_lines]](auto width) {
    for (std::size_t s = 0; s < to.per_field; ++s) {
      const auto column = [&](auto i) -> const Slice& { return x[place(s * pencil_lines + i)]; };
      Slice* const slab = to(field, s);
      transpose(
          width, [&](auto i) { return column(i).re; }, [&](auto i) { return slab[slices[i]].re; });
      transpose(
          width, [&](auto i) { return column(i).im; }, [&](auto i) { return slab[slices[i]].im; });
    }
  });
}

void PencilRows::forward(TileVisitor fill, Slabs to) {
  for_pencils(fill, to, [&](std::size_t pencil, int field, Slice* x) {
    plan_.last->transform->forward({x}, x + plan_.slabs * pencil_lines);
    store_rows(x, std::identity{}, pencil, field, to);
  });
}

void PencilRows::filter(std::optional<RowKernel> before, TileVisitor change, RowKernel after,
                        Slabs slabs) {
  if (before)
    filter(
        {}, [](std::size_t, Tile) {}, *before, slabs);
  const auto place = [places = plan_.last->places.data()](std::size_t j) { return places[j]; };
  const auto filter_rows = [&](std::size_t pencil, int field, Slice* x) {
    after(pencil * pencil_lines, pencil_lines, x, x + plan_.slabs * pencil_lines);
    store_rows(x, place, pencil, field, slabs);
  };
  if (plan_.row_length % pencil_lines == 0) return for_whole_tiles(change, slabs, filter_rows);
  for_pencils(
      [&](std::size_t tile, Tile values) { visit_tiles(plan_, slabs, tile, 1, values.re, change); },
      slabs, filter_rows);
}

void PencilRows::for_whole_tiles(TileVisitor change, Slabs slabs, PencilVisitor use) {
  parallel_for(runs_.size(), layout_.threads(), [&](std::size_t r, int) {
    Run& run = runs_[r];
    double* const tiles = run.planes.data();
    Slice* const x = run.pencil.data();
    for (std::size_t pencil = run.first_pencil; pencil < run.end_pencil; ++pencil) {
      const std::size_t first = first_point(pencil) / tile_points;
      const std::size_t points = first_point(pencil + 1) - first_point(pencil);
      visit_tiles(plan_, slabs, first, count_tiles(points), tiles, change);
      dispatch([=, n = plan_.row_length, places = plan_.last->places.data()](auto width) {
        for (std::size_t j = 0; j < n; j += pencil_lines) {
          // The last row stands in for those that pad the last pencil.
          const auto re = [&](auto i) {
            return tiles + place_in_tiles(std::min(i * n, points - n) + j);
          };
          transpose(width, re, [&](auto i) { return x[places[j + i]].re; });
          transpose(
              width, [&](auto i) { return re(i) + tile_points; },
              [&](auto i) { return x[places[j + i]].im; });
        }
      });
      use(pencil, 0, x);
    }
  });
}

void PencilRows::for_pencils(TileVisitor fill, Slabs to, PencilVisitor use) {
  for (Run& run : runs_) {
    fill(first_point(run.first_pencil) / tile_points,
         packed_tile(run.seam.data(), complex_scalar, to.fields));
  }
  parallel_for(runs_.size(), layout_.threads(),
               [&](std::size_t run, int) { for_pencils(run, fill, to, use); });
}

void PencilRows::for_pencils(std::size_t r, TileVisitor fill, Slabs to, PencilVisitor use) {
  Run& run = runs_[r];
  Scratch scratch;
  const Tile own = scratch.tile(complex_scalar, to.fields);
  Tile values = packed_tile(run.seam.data(), complex_scalar, to.fields);
  std::size_t filled = first_point(run.first_pencil) / tile_points;
  const auto advance_to = [&](std::size_t tile) {
    if (std::exchange(filled, tile) == tile) return;
    if (r + 1 < runs_.size() && tile == first_point(run.end_pencil) / tile_points) {
      values = packed_tile(runs_[r + 1].seam.data(), complex_scalar, to.fields);
    } else {
      values = own;
      fill(tile, values);
    }
  };

  for (std::size_t pencil = run.first_pencil; pencil < run.end_pencil; ++pencil) {
    const std::size_t first = first_point(pencil) / tile_points;
    for (std::size_t tile = first; tile < count_tiles(first_point(pencil + 1)); ++tile) {
      advance_to(tile);
      dispatch([&](auto width) {
        for (int k = 0; k < to.fields; ++k) {
          copy_field(width, values.field(k), planes_at(run, k, (tile - first) * tile_points));
        }
      });
    }
    for (int k = 0; k < to.fields; ++k) {
      load_rows(run, pencil, k, to);
      use(pencil, k, run.pencil.data());
    }
  }
}

void PencilRows::load_rows(Run& run, std::size_t pencil, int field, Slabs to) {
  const std::size_t n = plan_.row_length;
  const Tile rows = planes_at(run, field, first_point(pencil) % tile_points);
  const std::size_t points = first_point(pencil + 1) - first_point(pencil);
  for (double* part : {rows.re, rows.im}) std::fill(part + points, part + pencil_lines * n, 0.0);

  Slice* const x = run.pencil.data();
  const std::size_t padded = plan_.slabs * pencil_lines;
  const std::size_t* const slices = &plan_.slice_of_row[pencil * pencil_lines];
  dispatch([=, places = plan_.last->places.data()](auto width) {
    for (std::size_t j = 0; j < n; j += pencil_lines) {
      unroll<pencil_lines>([&](auto i) { prefetch(to(field, j / pencil_lines)[slices[i]]); });
      transpose(
          width, [&](auto i) { return rows.re + i * n + j; },
          [&](auto i) { return x[places[j + i]].re; });
      transpose(
          width, [&](auto i) { return rows.im + i * n + j; },
          [&](auto i) { return x[places[j + i]].im; });
    }
  });
  std::fill(x + n, x + padded, Slice{});
}

void PencilRows::backward(Slabs from, TileVisitor take) {
  parallel_for(runs_.size(), layout_.threads(),
               [&](std::size_t run, int) { backward(runs_[run], from, take); });
}

/// A run hands over the tiles that start in it, and so may restore rows of the next run too.
void PencilRows::backward(Run& run, Slabs from, TileVisitor take) {
  Scratch scratch;
  const Tile values = scratch.tile(complex_scalar, from.fields);
  std::size_t tile = count_tiles(first_point(run.first_pencil));
  const std::size_t end = count_tiles(first_point(run.end_pencil));
  for (std::size_t pencil = run.first_pencil; tile < end; ++pencil) {
    const std::size_t first = first_point(pencil) / tile_points;
    const std::size_t known = first_point(pencil + 1);
    for (int k = 0; k < from.fields; ++k) {
      restore_rows(run, pencil, k, from, first_point(pencil) % tile_points);
    }
    const std::size_t whole = known == layout_.points() ? layout_.tiles() : known / tile_points;
    for (; tile < std::min(whole, end); ++tile) {
      dispatch([&](auto width) {
        for (int k = 0; k < from.fields; ++k) {
          copy_field(width, planes_at(run, k, (tile - first) * tile_points), values.field(k));
        }
      });
      layout_.clear_padding(tile, values);
      take(tile, values);
    }
    for (int k = 0; k < from.fields; ++k) {
      copy(planes_at(run, k, (whole - first) * tile_points), planes_at(run, k, 0));
    }
  }
}

void PencilRows::restore_rows(Run& run, std::size_t pencil, int field, Slabs from,
                              std::size_t offset) {
  Slice* const x = run.pencil.data();
  dispatch([=, slices = &plan_.slice_of_row[pencil * pencil_lines]](auto width) {
    for (std::size_t s = 0; s < from.per_field; ++s) {
      Slice* const modes = x + s * pencil_lines;
      const Slice* const slab = from(field, s);
      transpose(
          width, [&](auto i) { return slab[slices[i]].re; }, [&](auto i) { return modes[i].re; });
      transpose(
          width, [&](auto i) { return slab[slices[i]].im; }, [&](auto i) { return modes[i].im; });
    }
  });
  const std::size_t padded = plan_.slabs * pencil_lines;
  plan_.last->transform->backward({x}, x + padded);
  const int next_field = (field + 1) % from.fields;
  const std::size_t next_row = (pencil + (next_field == 0 ? 1 : 0)) * pencil_lines;
  const std::size_t* const upcoming = &plan_.slice_of_row[next_row < plan_.rows ? next_row : 0];
  // Columns go from last to first, so a row's start overwrites the overrun of the row before.
  dispatch([=, rows = planes_at(run, field, offset), n = plan_.row_length,
            places = plan_.last->places.data()](auto width) {
    for (std::size_t j = padded; j > 0;) {
      j -= pencil_lines;
      unroll<pencil_lines>(
          [&](auto i) { prefetch(from(next_field, j / pencil_lines)[upcoming[i]]); });
      transpose(
          width, [&](auto i) { return x[places[j + i]].re; },
          [&](auto i) { return rows.re + i * n + j; });
      transpose(
          width, [&](auto i) { return x[places[j + i]].im; },
          [&](auto i) { return rows.im + i * n + j; });
    }
  });
}

}  // namespace ahat::detail
