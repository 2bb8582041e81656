#include "transform/transform.hpp"

#include <cmath>
#include <numbers>

#include "transform/chirp.hpp"
#include "transform/mixed_radix.hpp"

namespace ahat::detail {
namespace {

template <class Factor>
void multiply_modes(Pencil x, std::size_t n, const Factor& factor) {
  for_lines([=](auto lines) {
    for (std::size_t j = 0; j < n; ++j) lines.store(factor(lines, j) * lines.load(x[j]), x[j]);
  });
}

}  // namespace

void Transform::filter(Pencil x, const Multiplier& multiplier, Slice* work) const {
  forward(x, work);
  multiplier.visit([&](const auto& factor) { multiply_modes(x, points_, factor); });
  backward(x, work);
}

void Transform::filter(Pencil x, const ProductFactors& factors, Slice* work) const {
  forward(x, work);
  multiply_modes(x, points_, factors);
  backward(x, work);
}

void Transform::filter(Pencil x, ModeFactors factors, Slice* work, const Slice* upcoming) const {
  forward(x, work);
  multiply_modes(x, points_, shared_factor(factors, upcoming));
  backward(x, work);
}

std::unique_ptr<Transform> fourier_transform(std::size_t points) {
  if (MixedRadix::takes(points)) return std::make_unique<MixedRadix>(points);
  return std::make_unique<ChirpFourier>(points);
}

std::unique_ptr<Transform> transform_along(const Axis& axis) {
  if (axis.boundary == Boundary::dirichlet) return sine_transform(axis.points);
  if (axis.boundary == Boundary::neumann) return cosine_transform(axis.points);
  return fourier_transform(axis.points);
}

std::vector<std::size_t> places_of_modes(const Transform& fourier) {
  std::vector<std::size_t> places(fourier.points());
  for (std::size_t place = 0; place < places.size(); ++place)
    places[fourier.mode_at(place)] = place;
  return places;
}

/// Whole quarter turns are taken off exactly, so that the angle that is rounded is a small one.
std::complex<double> root_of_unity(std::size_t k, std::size_t n) {
  k %= n;
  const std::size_t quarters = (4 * k + n / 2) / n;
  const long double rest = static_cast<long double>(4 * k) - static_cast<long double>(quarters * n);
  const long double angle =
      std::numbers::pi_v<long double> / 2 * rest / static_cast<long double>(n);
  std::complex<double> root(static_cast<double>(std::cos(angle)),
                            static_cast<double>(-std::sin(angle)));
  for (std::size_t q = 0; q < quarters; ++q) root = {root.imag(), -root.real()};
  return root;
}

}  // namespace ahat::detail
