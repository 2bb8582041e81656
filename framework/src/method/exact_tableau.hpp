#pragma once

#include <string>
#include <vector>

#include "method/runge_kutta.hpp"

namespace ahat::detail {

/// From the rows of A and then b, all in one list.
Triple tableau_triple(const std::vector<Surd>& entries, int stages);

/// What a Tableau points to.
struct ExactTableau final : RungeKutta {
  ExactTableau(std::string text, std::vector<Datum> entries, int stages);

  Triple triple() const override { return tableau_triple(values(input), stages()); }
  Butcher<Float> tableau(long bits) const override;
  Properties properties() const override;
  std::optional<Neighbour> lookalike() const override;
  std::vector<Neighbour> neighbours(const std::vector<Surd>& weight_slope) const override;
};

}  // namespace ahat::detail
