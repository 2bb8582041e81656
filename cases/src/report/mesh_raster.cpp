#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "ahat/detail/cell_map.hpp"

#include "report/raster.hpp"

namespace ahat::detail::cases {
namespace {

using Place = CellMap::Point;

/// Equally spaced pixels over the bounding box of a mesh. Along an axis that is cut, or that the
/// mesh lacks, there is one in the middle.
class PixelLattice {
 public:
  PixelLattice(const PlacedMesh& mesh, const std::vector<RasterAxis>& axes) {
    for (int a = 0; a < mesh.dimension(); ++a) {
      centres_[a] = {(mesh.nodes.col(a).minCoeff() + mesh.nodes.col(a).maxCoeff()) / 2};
    }
    for (const auto [axis, pixels] : axes) {
      const double lower = mesh.nodes.col(axis).minCoeff();
      spacing_[axis] = (mesh.nodes.col(axis).maxCoeff() - lower) / static_cast<double>(pixels - 1);
      centres_[axis].clear();
      for (Index k = 0; k < pixels; ++k) {
        centres_[axis].push_back(lower + static_cast<double>(k) * spacing_[axis]);
      }
    }
  }

  std::size_t size() const { return centres_[0].size() * centres_[1].size() * centres_[2].size(); }
  const std::vector<double>& centres(int axis) const { return centres_[axis]; }

  /// Calls use(pixel, centre) for the pixels in a box that is widened by `margin` pixels.
  template <class Use>
  void for_each_in(const Place& lower, const Place& upper, double margin, const Use& use) const {
    std::array<std::size_t, 3> first{};
    std::array<std::size_t, 3> end{};
    for (int a = 0; a < 3; ++a) {
      const std::vector<double>& x = centres_[a];
      first[a] = std::ranges::lower_bound(x, lower[a] - margin * spacing_[a]) - x.begin();
      end[a] = std::ranges::upper_bound(x, upper[a] + margin * spacing_[a]) - x.begin();
    }
    for (std::size_t k = first[2]; k < end[2]; ++k) {
      for (std::size_t j = first[1]; j < end[1]; ++j) {
        for (std::size_t i = first[0]; i < end[0]; ++i) {
          use(i + centres_[0].size() * (j + centres_[1].size() * k),
              Place(centres_[0][i], centres_[1][j], centres_[2][k]));
        }
      }
    }
  }

 private:
  std::array<std::vector<double>, 3> centres_{{{0.0}, {0.0}, {0.0}}};
  std::array<double, 3> spacing_{};
};

/// Coordinates that the matrix lacks are 0.
Place place_in_row(const Eigen::MatrixXd& coordinates, Index row) {
  Place place = Place::Zero();
  for (Index a = 0; a < coordinates.cols(); ++a) place[a] = coordinates(row, a);
  return place;
}

/// Where a pixel lies in a mesh with cells.
struct PixelInCell {
  const MeshCell* cell = nullptr;
  CornerValues weights{};
  double overshoot = 1e-9;  ///< by which rounding may put a pixel on a face outside its cell
};

std::vector<PixelInCell> cells_of_pixels(const CellMesh& mesh, const PixelLattice& lattice) {
  constexpr double rounding_margin = 1e-6;
  std::vector<PixelInCell> pixels(lattice.size());
  for (const MeshCell& cell : mesh.cells()) {
    Place lower = place_in_row(mesh.nodes(), cell.corners[0]);
    Place upper = lower;
    for (const int node : corners_of(cell)) {
      lower = lower.cwiseMin(place_in_row(mesh.nodes(), node));
      upper = upper.cwiseMax(place_in_row(mesh.nodes(), node));
    }
    const CellMap map(cell, mesh.nodes());
    lattice.for_each_in(lower, upper, rounding_margin, [&](std::size_t k, const Place& centre) {
      if (pixels[k].overshoot <= 0) return;
      const auto found = map.locate(centre);
      if (found && found->overshoot < pixels[k].overshoot) {
        pixels[k] = {&cell, found->weights, found->overshoot};
      }
    });
  }
  return pixels;
}

/// For each pixel, finds the nearest of the nodes whose boxes cover it, or −1 if there is none. The
/// boxes cover every element, however the mesh is graded, and leave its holes open.
std::vector<Index> owners_of(const PlacedMesh& mesh, const PixelLattice& lattice) {
  std::vector<Index> owners(lattice.size(), -1);
  std::vector<double> nearest(owners.size(), std::numeric_limits<double>::infinity());
  for (Index node = 0; node < mesh.nodes.rows(); ++node) {
    const Place at = place_in_row(mesh.nodes, node);
    const auto claim = [&](std::size_t pixel, const Place& centre) {
      const double distance = (centre - at).squaredNorm();
      if (distance >= nearest[pixel]) return;
      nearest[pixel] = distance;
      owners[pixel] = node;
    };
    lattice.for_each_in(place_in_row(mesh.lower, node), place_in_row(mesh.upper, node), 0.5, claim);
  }
  return owners;
}

/// A pixel interpolates within its cell, or takes the nearest node if the mesh has no cells. Its
/// value is v[node] + Σ weight (v[other] − v[node]), so that equal values stay equal.
class MeshRaster final : public Raster {
 public:
  MeshRaster(const PlacedMesh& mesh, const std::vector<RasterAxis>& axes) {
    const PixelLattice lattice(mesh, axes);
    for (const RasterAxis& along : axes) centres_.push_back(lattice.centres(along.axis));
    if (!mesh.cells) {
      for (const Index node : owners_of(mesh, lattice)) pixels_.push_back({node, 0});
      return;
    }
    for (const auto& [cell, weights, overshoot] : cells_of_pixels(*mesh.cells, lattice)) {
      const int others = cell != nullptr ? corners_of(cell->shape) - 1 : 0;
      pixels_.push_back({cell != nullptr ? cell->corners[0] : -1, others});
      for (int k = 1; k <= others; ++k) corners_.push_back({cell->corners[k], weights[k]});
    }
  }

  std::vector<double> draw(const ConstVectorRef<double>& values) const override {
    return interpolate<double>(values);
  }

  std::vector<Complex> sample(const ConstVectorRef<Complex>& values) const override {
    return interpolate<Complex>(values);
  }

 private:
  struct Pixel {
    Index node;  ///< −1 outside the mesh
    int others;  ///< how many of corners_ belong to it
  };

  struct Corner {
    int node;
    double weight;
  };

  template <class Scalar>
  std::vector<Scalar> interpolate(const ConstVectorRef<Scalar>& values) const {
    std::vector<Scalar> picture(pixels_.size(), std::numeric_limits<double>::quiet_NaN());
    const Scalar* const v = values.data();
    const Corner* corner = corners_.data();
    for (std::size_t k = 0; k < pixels_.size(); ++k) {
      const auto [node, others] = pixels_[k];
      if (node < 0) continue;
      Scalar sum = 0;
      for (const Corner* end = corner + others; corner < end; ++corner) {
        sum += corner->weight * (v[corner->node] - v[node]);
      }
      picture[k] = v[node] + sum;
    }
    return picture;
  }

  std::vector<Pixel> pixels_;
  std::vector<Corner> corners_;
};

}  // namespace

std::unique_ptr<Raster> make_mesh_raster(const PlacedMesh& mesh,
                                         const std::vector<RasterAxis>& axes) {
  return std::make_unique<MeshRaster>(mesh, axes);
}

}  // namespace ahat::detail::cases
