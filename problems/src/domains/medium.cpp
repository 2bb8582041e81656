#include "domains/medium.hpp"

namespace ahat::detail {

Medium Medium::of_laplacian(Complex c, int axes) {
  const bool is_real = c.imag() == 0;
  return {.diffusion = std::vector<SteadyValues>(axes, is_real ? c.real() : c.imag()),
          .damping = is_real ? 0 : c.real(),
          .factor = is_real ? 1 : Complex(0, 1)};
}

std::optional<AxisCoefficients> Medium::constants() const {
  if (!capacity.uniform() || !std::ranges::all_of(diffusion, [](const SteadyValues& along) {
        return along.uniform().has_value();
      })) {
    return std::nullopt;
  }
  AxisCoefficients coefficients;
  for (std::size_t axis = 0; axis < coefficients.size(); ++axis) {
    coefficients[axis] = factor * conductivity(axis < diffusion.size() ? axis : 0, 0) / capacity[0];
  }
  return coefficients;
}

std::optional<Complex> Medium::constant() const {
  const std::optional<AxisCoefficients> c = constants();
  if (!c || (*c)[1] != (*c)[0] || (*c)[2] != (*c)[0]) return std::nullopt;
  return c->front();
}

std::optional<Complex> Medium::common_phase() const {
  if (damping == 0) return 1;
  if (!constant() || has_transfer()) return std::nullopt;
  return conductivity(0, 0) / std::abs(conductivity(0, 0));
}

}  // namespace ahat::detail
