#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "ahat/detail/cell_map.hpp"

#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {
namespace {

constexpr Index max_pixels = 256;  // along an axis

Index stride_of(const Grid& grid, int axis) {
  Index stride = 1;
  for (int later = axis + 1; later < grid.dimension(); ++later) stride *= grid.axes()[later].points;
  return stride;
}

/// Combines the pictures of all ranks, each of which has drawn only its own points.
void merge_pictures(std::vector<double>& pixels, const Ranks& ranks) {
  std::vector<double> negated(pixels.size());
  std::ranges::transform(pixels, negated.begin(), std::negate());
  ranks.keep_largest(pixels);
  ranks.keep_largest(negated);
  for (std::size_t k = 0; k < pixels.size(); ++k) pixels[k] = extreme(pixels[k], -negated[k]);
}

Slice slice_grid(const CaseDomain& space, Slice slice) {
  const Grid& grid = *space.grid();
  Index origin = 0;
  if (grid.dimension() == 3) {
    const Vector<double> levels = grid.coordinates(slice.normal());
    slice.level = levels[levels.size() / 2];
    origin = levels.size() / 2 * stride_of(grid, slice.normal());
  }
  const Vector<double> x = grid.coordinates(slice.across);
  const Vector<double> y = grid.coordinates(slice.up);
  const std::vector<IndexRange> columns = ranges_of(x.size(), max_pixels);
  const std::vector<IndexRange> rows = ranges_of(y.size(), max_pixels);
  const Index right = stride_of(grid, slice.across);
  const Index above = stride_of(grid, slice.up);
  slice.draw = [=, own = space.points(), &ranks = space.ranks()](const Vector<double>& values) {
    reports::GridData picture{centres_of(columns, x), centres_of(rows, y)};
    for (const IndexRange& row : rows) {
      for (const IndexRange& column : columns) {
        double& pixel = picture.values.emplace_back(0);
        for (Index i = column.first; i <= column.last; ++i) {
          for (Index j = row.first; j <= row.last; ++j) {
            const Index point = origin + i * right + j * above;
            if (own.holds(point))
              pixel = extreme(pixel, values[point - static_cast<Index>(own.first)]);
          }
        }
      }
    }
    merge_pictures(picture.values, ranks);
    return picture;
  };
  return slice;
}

/// Equally spaced pixels over the extent of a mesh along one axis.
class Pixels {
 public:
  Pixels(const PlacedMesh& mesh, int axis)
      : lower_(mesh.nodes.col(axis).minCoeff()),
        width_((mesh.nodes.col(axis).maxCoeff() - lower_) / (max_pixels - 1)) {
    for (Index k = 0; k < max_pixels; ++k) {
      centres_.push_back(lower_ + static_cast<double>(k) * width_);
    }
  }

  const std::vector<double>& centres() const { return centres_; }

  Index at(double x) const {
    return std::clamp<Index>(std::lround((x - lower_) / width_), 0, max_pixels - 1);
  }

 private:
  double lower_;
  double width_;
  std::vector<double> centres_;
};

/// For each pixel, finds the nearest of the nodes whose boxes cover it, or −1 if there is none. The
/// boxes cover every element, however the mesh is graded, and leave its holes open.
std::vector<Index> owners_of(const PlacedMesh& mesh, const Slice& slice, const Pixels& x,
                             const Pixels& y) {
  std::vector<Index> owners(max_pixels * max_pixels, -1);
  std::vector<double> nearest(owners.size(), std::numeric_limits<double>::infinity());
  const auto square = [](double a) { return a * a; };
  for (Index node = 0; node < mesh.size(); ++node) {
    const auto at = mesh.nodes.row(node);
    const auto lower = mesh.lower.row(node);
    const auto upper = mesh.upper.row(node);
    double depth = 0;
    if (const int normal = slice.normal(); mesh.dimension() == 3) {
      if (slice.level < lower[normal] || slice.level > upper[normal]) continue;
      depth = at[normal] - slice.level;
    }
    const IndexRange rows{y.at(lower[slice.up]), y.at(upper[slice.up])};
    const IndexRange columns{x.at(lower[slice.across]), x.at(upper[slice.across])};
    for (Index j = rows.first; j <= rows.last; ++j) {
      for (Index i = columns.first; i <= columns.last; ++i) {
        const double distance = square(x.centres()[i] - at[slice.across]) +
                                square(y.centres()[j] - at[slice.up]) + square(depth);
        if (distance >= nearest[j * max_pixels + i]) continue;
        nearest[j * max_pixels + i] = distance;
        owners[j * max_pixels + i] = node;
      }
    }
  }
  return owners;
}

/// Where a pixel lies in a mesh with cells.
struct PixelInCell {
  const MeshCell* cell = nullptr;
  CornerValues weights{};
  double overshoot = 1e-9;  ///< by which rounding may put a pixel on a face outside its cell
};

std::vector<PixelInCell> cells_of_pixels(const CellMesh& mesh, const Slice& slice, const Pixels& x,
                                         const Pixels& y) {
  std::vector<PixelInCell> pixels(max_pixels * max_pixels);
  for (const MeshCell& cell : mesh.cells()) {
    const auto extent = [&](int axis) {
      const auto along = [&](int node) { return mesh.nodes()(node, axis); };
      const auto [first, last] = std::ranges::minmax(corners_of(cell), {}, along);
      return Interval{along(first), along(last)};
    };
    if (mesh.dimension() == 3) {
      const auto [lower, upper] = extent(slice.normal());
      if (slice.level < lower || slice.level > upper) continue;
    }
    const CellMap map(cell, mesh.nodes());
    CellMap::Point place = CellMap::Point::Constant(slice.level);
    const Interval across = extent(slice.across);
    const Interval up = extent(slice.up);
    for (Index j = y.at(up.lower); j <= y.at(up.upper); ++j) {
      for (Index i = x.at(across.lower); i <= x.at(across.upper); ++i) {
        place[slice.across] = x.centres()[i];
        place[slice.up] = y.centres()[j];
        PixelInCell& pixel = pixels[j * max_pixels + i];
        const auto found = map.locate(place);
        if (found && found->overshoot < pixel.overshoot)
          pixel = {&cell, found->weights, found->overshoot};
      }
    }
  }
  return pixels;
}

double interpolate(const PixelInCell& pixel, const Vector<double>& values) {
  if (pixel.cell == nullptr) return std::nan("");
  const double first = values[pixel.cell->corners[0]];  // so that equal values stay equal
  double sum = 0;
  for (int k = 0; const int node : corners_of(*pixel.cell))
    sum += pixel.weights[k++] * (values[node] - first);
  return first + sum;
}

Slice slice_mesh(const PlacedMesh& mesh, Slice slice) {
  if (mesh.dimension() == 3) {
    const auto levels = mesh.nodes.col(slice.normal());
    slice.level = (levels.minCoeff() + levels.maxCoeff()) / 2;
  }
  const Pixels x(mesh, slice.across);
  const Pixels y(mesh, slice.up);
  if (mesh.cells) {
    slice.draw =
        [x, y, pixels = cells_of_pixels(*mesh.cells, slice, x, y)](const Vector<double>& values) {
          reports::GridData picture{x.centres(), y.centres()};
          for (const PixelInCell& pixel : pixels)
            picture.values.push_back(interpolate(pixel, values));
          return picture;
        };
    return slice;
  }
  slice.draw = [x, y, owners = owners_of(mesh, slice, x, y)](const Vector<double>& values) {
    reports::GridData picture{x.centres(), y.centres()};
    for (const Index node : owners)
      picture.values.push_back(node < 0 ? std::nan("") : values[node]);
    return picture;
  };
  return slice;
}

}  // namespace

Slice slice_of(const CaseDomain& space, int across, int up) {
  if (space.grid() != nullptr) return slice_grid(space, {across, up});
  return slice_mesh(*space.mesh(), {across, up});
}

}  // namespace ahat::detail::cases
