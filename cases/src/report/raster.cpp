#include "report/raster.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

namespace ahat::detail::cases {
namespace {

/// A flat mesh often comes with a column of zeros for z.
bool extends_along(const CaseDomain& space, int axis) {
  if (const Grid* grid = space.grid()) return grid->axes()[axis].points > 1;
  const auto x = space.mesh()->nodes.col(axis);
  return x.minCoeff() < x.maxCoeff();
}

/// Combines the pictures of all ranks, each of which has drawn only its own points.
void merge_pictures(std::span<double> pixels, const Ranks& ranks) {
  if (ranks.size() == 1) return;
  std::vector<double> negated(pixels.size());
  std::ranges::transform(pixels, negated.begin(), std::negate());
  ranks.keep_largest(pixels);
  ranks.keep_largest(negated);
  for (std::size_t k = 0; k < pixels.size(); ++k) pixels[k] = extreme(pixels[k], -negated[k]);
}

/// Each pixel stands for a block of neighbouring points.
class BlockRaster final : public Raster {
 public:
  BlockRaster(const Grid& grid, const CaseDomain& space, const std::vector<RasterAxis>& axes)
      : ranks_(space.ranks()), own_rows_(space.rows()) {
    for (int a = 0; a < grid.dimension(); ++a) {
      points_[a] = grid.axes()[a].points;
      blocks_[a] = {{points_[a] / 2, points_[a] / 2}};
    }
    for (const auto [axis, pixels] : axes) divide(axis, grid.coordinates(axis), pixels);
  }

  /// The nodes of a mesh, in their order along one axis.
  BlockRaster(const PlacedMesh& mesh, const CaseDomain& space, RasterAxis along)
      : ranks_(space.ranks()), own_rows_(space.rows()), order_(own_rows_.total) {
    points_[0] = std::ssize(order_);
    Vector<double> x(order_.size());
    std::iota(x.begin(), x.end(), 0);
    if (along.axis != index_axis) x = mesh.nodes.col(along.axis);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](Index j) { return x[j]; });
    divide(0, x(order_), along.pixels);
  }

  std::vector<double> draw(const ConstVectorRef<double>& values) const override {
    std::vector<double> pixels(size());
    for_each_point(std::identity(), [&](std::size_t pixel, Index point) {
      pixels[pixel] = extreme(pixels[pixel], values[point]);
    });
    merge_pictures(pixels, ranks_);
    return pixels;
  }

  std::vector<Complex> sample(const ConstVectorRef<Complex>& values) const override {
    const auto centre = [](IndexRange block) {
      const Index middle = std::midpoint(block.first, block.last);
      return IndexRange{middle, middle};
    };
    std::vector<Complex> pixels(size());
    for_each_point(centre, [&](std::size_t pixel, Index point) { pixels[pixel] = values[point]; });
    merge_pictures({reinterpret_cast<double*>(pixels.data()), 2 * pixels.size()}, ranks_);
    return pixels;
  }

 private:
  std::size_t size() const { return blocks_[0].size() * blocks_[1].size() * blocks_[2].size(); }

  void divide(int axis, const Vector<double>& x, Index pixels) {
    blocks_[axis] = ranges_of(x.size(), pixels);
    centres_.push_back(centres_of(blocks_[axis], {x.data(), static_cast<std::size_t>(x.size())}));
  }

  /// Calls use(pixel, point) for this rank's points within a part of each block, in C order.
  template <class Part, class Use>
  void for_each_point(const Part& part, const Use& use) const {
    const auto along = [&](int axis, const auto& visit) {
      for (std::size_t pixel = 0; pixel < blocks_[axis].size(); ++pixel) {
        const auto [first, last] = part(blocks_[axis][pixel]);
        for (Index point = first; point <= last; ++point) visit(pixel, point);
      }
    };
    along(0, [&](std::size_t p, Index i) {
      if (!own_rows_.holds(i)) return;
      const Index row = order_.empty() ? i - static_cast<Index>(own_rows_.first) : order_[i];
      along(1, [&](std::size_t q, Index j) {
        along(2, [&](std::size_t r, Index k) {
          use(p + blocks_[0].size() * (q + blocks_[1].size() * r),
              (row * points_[1] + j) * points_[2] + k);
        });
      });
    });
  }

  const Ranks& ranks_;
  LocalRange own_rows_;
  std::vector<Index> order_;  ///< empty for a grid

  // An axis that the space lacks has one point.
  std::array<Index, 3> points_{1, 1, 1};
  std::array<std::vector<IndexRange>, 3> blocks_{ranges_of(1, 1), ranges_of(1, 1), ranges_of(1, 1)};
};

}  // namespace

std::vector<int> shown_axes(const CaseDomain& space) {
  std::vector<int> axes;
  for (int axis = 0; axis < space.domain().dimension(); ++axis) {
    if (extends_along(space, axis)) axes.push_back(axis);
  }
  if (axes.empty()) axes.push_back(space.grid() != nullptr ? 0 : index_axis);
  return axes;
}

std::string shown_name(int axis) { return axis == index_axis ? "index" : axis_name(axis); }

std::unique_ptr<Raster> make_raster(const CaseDomain& space, const std::vector<RasterAxis>& axes) {
  if (const Grid* grid = space.grid()) return std::make_unique<BlockRaster>(*grid, space, axes);
  if (axes.size() == 1) return std::make_unique<BlockRaster>(*space.mesh(), space, axes.front());
  return make_mesh_raster(*space.mesh(), axes);
}

std::vector<IndexRange> ranges_of(Index points, Index most) {
  const Index count = std::min(points, most);
  std::vector<IndexRange> ranges;
  for (Index k = 0; k < count; ++k) {
    ranges.push_back({k * points / count, (k + 1) * points / count - 1});
  }
  return ranges;
}

std::vector<double> centres_of(const std::vector<IndexRange>& ranges, std::span<const double> x) {
  std::vector<double> centres;
  centres.reserve(ranges.size());
  for (const auto [first, last] : ranges) centres.push_back((x[first] + x[last]) / 2);
  return centres;
}

}  // namespace ahat::detail::cases
