// The transforms on pencils against FFTW's.

#include "transform/transform.hpp"

#include <cmath>
#include <complex>
#include <random>
#include <vector>

#include <fftw3.h>
#include <gtest/gtest.h>

#include "domains/geometry.hpp"

namespace ahat::detail {
namespace {

using Line = std::vector<std::complex<double>>;

/// The Fourier transform of one period of the continued line.
Line spectrum(const Axis& axis, const Line& line) {
  Line z(period(axis));
  auto* const data = reinterpret_cast<fftw_complex*>(z.data());
  fftw_plan plan =
      fftw_plan_dft_1d(static_cast<int>(z.size()), data, data, FFTW_FORWARD, FFTW_ESTIMATE);
  for (std::ptrdiff_t j = 0; j < std::ssize(z); ++j) {
    z[j] = image(axis, j).sign * line[image(axis, j).index];
  }
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  return z;
}

/// A transform may give each mode any factor, so it must agree with FFTW's on the ratio of the
/// amplitudes in two lines. It must also come back.
void check(const Axis& axis) {
  const std::size_t n = axis.points;
  const auto transform = transform_along(axis);
  Slices room(2 * n + transform->work_size());
  const Pencil x{room.data(), 2};
  const auto value = [&](std::size_t place, std::size_t line) {
    return std::complex(x[place].re[line], x[place].im[line]);
  };
  std::mt19937 random(n);
  std::normal_distribution<double> normal;
  std::vector<Line> lines(pencil_lines, Line(n));
  for (std::size_t i = 0; i < pencil_lines; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      lines[i][j] = {normal(random), normal(random)};
      x[transform->place_of(j)].set(i, lines[i][j]);
    }
  }

  transform->forward(x, room.data() + 2 * n);
  const Line first = spectrum(axis, lines.front());
  const Line last = spectrum(axis, lines.back());
  double error = 0;
  double size = 0;
  for (std::size_t place = 0; place < n; ++place) {
    const std::size_t k = transform->mode_at(place);
    error += std::norm(value(place, 0) * last[k] - value(place, pencil_lines - 1) * first[k]);
    size += std::norm(value(place, 0) * last[k]);
  }
  EXPECT_LT(std::sqrt(error / size), 2e-15) << n << " points";

  transform->backward(x, room.data() + 2 * n);
  error = size = 0;
  for (std::size_t i = 0; i < pencil_lines; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      error +=
          std::norm(value(transform->place_of(j), i) / transform->normalisation() - lines[i][j]);
      size += std::norm(lines[i][j]);
    }
  }
  EXPECT_LT(std::sqrt(error / size), 1e-15) << n << " points";
}

class Transforms : public ::testing::TestWithParam<Boundary> {};

TEST_P(Transforms, AgreeWithFftwAtEverySmallSize) {
  for (std::ptrdiff_t n = 1; n <= 140; ++n) check({{}, n, GetParam()});
}

TEST_P(Transforms, LoseNoDigitsAtLargeSizes) {
  for (const std::ptrdiff_t n : {255, 256, 257, 511, 512, 1000, 1024, 2309, 3721, 16383, 16384}) {
    check({{}, n, GetParam()});
  }
}

INSTANTIATE_TEST_SUITE_P(Boundaries, Transforms,
                         ::testing::Values(Boundary::dirichlet, Boundary::neumann,
                                           Boundary::periodic));

}  // namespace
}  // namespace ahat::detail
