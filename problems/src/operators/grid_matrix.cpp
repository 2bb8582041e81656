#include "operators/grid_matrix.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "domains/geometry.hpp"

namespace ahat::detail {

std::unique_ptr<const MatrixPair> grid_matrices(std::span<const Axis> axes, Scheme scheme) {
  const auto n = static_cast<int>(count_points(axes));
  std::vector<Eigen::Triplet<Complex>> entries;
  Vector<double> row_sums = Vector<double>::Zero(n);
  Vector<double> rest_of_row = Vector<double>::Zero(n);
  int stride = n;
  for (const Axis& axis : axes) {
    const auto points = static_cast<int>(axis.points);
    const double scale = 1 / (spacing(axis) * spacing(axis));
    stride /= points;
    for (int i = 0; i < n; ++i) {
      const int j = i / stride % points;
      row_sums[i] +=
          scale * stiffness_row(axis, scheme, j, [&](std::size_t k, double value) {
            entries.emplace_back(i, i + (static_cast<int>(k) - j) * stride, scale * value);
            rest_of_row[i] += scale * value;
          });
    }
  }
  for (int i = 0; i < n; ++i) entries.emplace_back(i, i, row_sums[i] - rest_of_row[i]);

  MeshMatrices matrices{.K = Sparse(n, n), .M = diagonal_matrix(Vector<double>::Ones(n))};
  matrices.K.setFromTriplets(entries.begin(), entries.end());
  return std::make_unique<MatrixPair>(matrices, row_sums.cast<Complex>());
}

/// Counts the entries of L under nested dissection by planes. A plane's columns are dense, in its
/// own rows and in those of the earlier planes that bound its piece of the box.
double factor_memory(std::span<const Axis> axes, Scheme scheme) {
  struct Side {
    double points;
    bool periodic;
    double planes = 0;  ///< at its two ends, on average over the pieces
  };
  std::vector<Side> sides;
  for (const Axis& axis : axes) {
    sides.push_back({static_cast<double>(axis.points), axis.boundary == Boundary::periodic});
  }
  const auto thickness = static_cast<double>(stencil_weights(scheme).size());
  double entries = 0;
  for (double pieces = 1;;) {
    double volume = 1;
    for (const Side& side : sides) volume *= side.points;
    double border = 0;
    for (const Side& side : sides) border += side.planes * thickness * volume / side.points;

    Side& cut = *std::ranges::max_element(sides, {}, &Side::points);
    const double plane = volume * std::min(1.0, thickness / cut.points);
    entries += pieces * plane * ((plane + 1) / 2 + border);
    if (cut.points <= thickness) break;
    const double parts = cut.periodic ? 1 : 2;
    cut = {(cut.points - thickness) / parts, false, (cut.planes + 2) / parts};
    pieces *= parts;
  }
  constexpr double usual_fraction = 0.75;  // CHOLMOD's orderings leave about this much
  return usual_fraction * sizeof(Complex) * entries;
}

/// The limit is the same on every machine, so that a case takes the same steps on all.
bool is_affordable(std::span<const Axis> axes, Scheme scheme) {
  constexpr double affordable_bytes = 1e9;
  constexpr int usual_systems = 6;
  return usual_systems * factor_memory(axes, scheme) <= affordable_bytes;
}

std::unique_ptr<DirectSolver> with_factors_of(
    std::span<const Axis> axes, Scheme scheme, int systems,
    FunctionRef<std::unique_ptr<DirectSolver>()> make) try {
  require_memory(std::max(systems, 1) * factor_memory(axes, scheme),
                 fmt::format("factoring {} systems on {} points", systems, count_points(axes)));
  return make();
} catch (const InputError& error) {
  throw InputError("solver", fmt::format("{}: use fewer points, or the automatic solver in the "
                                         "place of the sparse one",
                                         error.what()));
}

}  // namespace ahat::detail
