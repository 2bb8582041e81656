#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include "operators/box/box_plan.hpp"
#include "operators/factors.hpp"

namespace ahat::detail {

inline std::vector<double> in_whole_tiles(std::vector<double> values) {
  values.resize((values.size() + tile_points - 1) / tile_points * tile_points);
  return values;
}

/// The flow of the second derivative along one axis.
class AxisFlow {
 public:
  AxisFlow(const std::vector<double>& eigenvalues, double normalisation)
      : eigenvalues_(in_whole_tiles(eigenvalues)),
        normalisation_(normalisation),
        table_(eigenvalues_.size()) {}

  explicit AxisFlow(const AxisModes& modes)
      : AxisFlow(modes.eigenvalues, modes.transform->normalisation()) {}

  double spectral_radius() const { return -std::ranges::min(eigenvalues_); }

  ModeFactors factors(std::complex<double> q) {
    return table_.exponentials(q, eigenvalues_.data(), eigenvalues_.size(), normalisation_);
  }

 private:
  std::vector<double> eigenvalues_;
  double normalisation_;
  FactorTable table_;
};

}  // namespace ahat::detail
