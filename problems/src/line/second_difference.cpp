#include "line/second_difference.hpp"

#include <algorithm>

#include "ahat/detail/simd.hpp"

#include "line/line.hpp"

namespace ahat::detail {
namespace {

constexpr std::size_t row_size = Strands::count;

/// One part of one field, as rows of strands.
struct Plane {
  const Fields& fields;
  int field;
  int part;

  const double* row(std::size_t r) const {
    return fields[r / Strands::rows_per_tile].field(field).part(part) +
           r % Strands::rows_per_tile * row_size;
  }
};

/// Copies a tile of a plane between the row before it and the row after it. Beyond its ends a
/// strand goes on in its neighbours, and the line in zeros.
void load_with_halo(const Strands& strands, const Plane& plane, std::size_t tile, double* halo) {
  const std::size_t first = tile * Strands::rows_per_tile;
  const std::size_t after = first + Strands::rows_per_tile;
  double* const body = halo + row_size;
  std::copy_n(plane.row(first), tile_points, body);
  if (first > 0) std::copy_n(plane.row(first - 1), row_size, halo);
  if (after < strands.rows + (strands.longer > 0 ? 1 : 0)) {
    std::copy_n(plane.row(after), row_size, body + tile_points);
  }
  if (first > 0 && after < strands.rows) return;

  for (std::size_t s = 0; s < Strands::count && strands.length(s) > 0; ++s) {
    if (first == 0) halo[s] = s > 0 ? plane.row(strands.length(s - 1) - 1)[s - 1] : 0;
    if (const std::size_t end = strands.length(s); end >= first && end <= after) {
      const bool last = s + 1 == Strands::count || strands.length(s + 1) == 0;
      body[(end - first) * row_size + s] = last ? 0 : plane.row(0)[s + 1];
    }
  }
}

}  // namespace

void second_difference(const Layout& layout, std::complex<double> q, const Fields& in,
                       Fields& out) {
  const Strands strands(layout.points());
  alignas(64) double halo[tile_points + 2 * row_size] = {};
  const double* const before = halo;
  const double* const here = before + row_size;
  const double* const after = here + row_size;
  for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
    dispatch([&](auto width) {
      for (int p = 0; p < in.parts(); ++p) {
        for (int i = 0; i < in.count(); ++i) {
          load_with_halo(strands, {in, i, p}, tile, halo);
          for_packs(width, tile_points, [=, y = out[tile].field(i).part(p)](auto at) {
            at(y) = (at(after) - at(here)) - (at(here) - at(before));
          });
        }
      }
    });
    scale(q, out[tile]);
    layout.clear_padding(tile, out[tile]);
  }
}

}  // namespace ahat::detail
