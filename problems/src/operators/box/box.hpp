#pragma once

#include <memory>
#include <vector>

#include "domains/grid_space.hpp"

namespace ahat::detail {

struct BoxPlan;

/// As many as pay for so many points.
int box_threads(std::size_t points);

Layout box_layout(const std::vector<Axis>& axes, const Ranks& ranks);

/// A grid in two or three dimensions, with its points in the natural order. Each rank holds a local
/// range of the first axis.
class Box final : public GridSpace {
 public:
  Box(const std::vector<Axis>& axes, Scheme scheme, const Ranks& ranks);

  std::shared_ptr<const LinearOperator> laplacian(std::complex<double> c) const override;
  std::shared_ptr<const LinearOperator> with_rotation(std::complex<double> c,
                                                      double omega) const override;

 private:
  class Operator;
  class RotatingOperator;

  std::shared_ptr<const ModeBasis> mode_basis() const override;

  /// A plan that transforms along every axis.
  std::shared_ptr<const BoxPlan> modal_plan() const;

  std::shared_ptr<const BoxPlan> plan_;
};

}  // namespace ahat::detail
