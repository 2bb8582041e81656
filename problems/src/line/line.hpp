#pragma once

#include <cstddef>
#include <span>

#include "space.hpp"

namespace ahat::detail {

/// A line cut into strands that vector lanes walk side by side. Row r holds point r of each strand:
/// there are `rows` full rows, and then one with the last points of the `longer` first strands.
struct Strands {
  static constexpr std::size_t count = 8;
  static constexpr std::size_t rows_per_tile = tile_points / count;

  explicit Strands(std::size_t points) : rows(points / count), longer(points % count) {}

  std::size_t length(std::size_t strand) const { return rows + (strand < longer ? 1 : 0); }

  std::size_t rows;
  std::size_t longer;
};

/// Second differences on equally spaced points, with u = 0 beyond both ends.
class Line final : public Space {
 public:
  Line(std::span<const double> x, double spacing);

  double inner(const Fields& a, const Fields& b) const override {
    return spacing_ * layout().dot(a, b);
  }
  std::unique_ptr<ShiftedSolver> shifted_solver(ScaledLaplacian L, int systems) const override;
  std::unique_ptr<CoupledSolver> coupled_solver(ScaledLaplacian L, int stages) const override;

 private:
  double spacing_;
};

}  // namespace ahat::detail
