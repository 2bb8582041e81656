#include "fourier_symbol.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ahat/detail/fields.hpp"

namespace ahat::detail {
namespace {

/// The order is the slope of log |σ| between this wave number and its square. In any system of
/// units the leading term dominates there.
constexpr double far_wave_number = 1e16;

/// Orders are rounded to this, which is more than an oscillating factor can add to the slope.
constexpr double order_resolution = 0.01;

/// The symmetry is tried at wave numbers from 2^−this to 2^this.
constexpr int binades = 48;

/// No two of their components are in a simple ratio, so that no term cancels by chance.
constexpr FourierSymbol::WaveVector generic_directions[] = {
    {1, 0.618, 0.377}, {1.324, -1.129, 0.815}, {0.754, 1.466, -1.207}};

FourierSymbol::WaveVector times(double length, const FourierSymbol::WaveVector& k) {
  return {length * k[0], length * k[1], length * k[2]};
}

}  // namespace

FourierSymbol::FourierSymbol(BlockFunction f, int dimension, Complex factor)
    : f_(std::move(f)), dimension_(dimension), factor_(factor) {}

FourierSymbol::FourierSymbol(Complex constant, int dimension)
    : FourierSymbol({0,
                     [constant](std::size_t count, const double* const*, double* re, double* im) {
                       std::fill_n(re, count, constant.real());
                       std::fill_n(im, count, constant.imag());
                     }},
                    dimension) {}

void FourierSymbol::operator()(std::size_t count, const double* const* k, double* re,
                               double* im) const {
  f_.call(count, k, re, im);
  for (std::size_t j = 0; j < count && factor_ != 1.0; ++j) {
    const Complex value = factor_ * Complex(re[j], im[j]);
    re[j] = value.real();
    im[j] = value.imag();
  }
}

Complex FourierSymbol::operator()(const WaveVector& k) const {
  alignas(64) double planes[5][tile_points];
  for (int axis = 0; axis < 3; ++axis) {
    std::ranges::fill(planes[axis], axis < dimension_ ? k[axis] : 0);
  }
  const double* const arguments[] = {planes[0], planes[1], planes[2]};
  (*this)(tile_points, arguments, planes[3], planes[4]);
  return {planes[3][0], planes[4][0]};
}

FourierSymbol FourierSymbol::imaginary_part(double factor) const {
  const auto call = [whole = *this](std::size_t count, const double* const* k, double* re,
                                    double* im) {
    whole(count, k, im, re);
    std::fill_n(im, count, 0.0);
  };
  return {{dimension_, call}, dimension_, factor};
}

bool FourierSymbol::is_hermitian() const {
  for (int exponent = -binades; exponent <= binades; ++exponent) {
    for (const WaveVector& direction : generic_directions) {
      const Complex forward = (*this)(times(std::ldexp(1, exponent), direction));
      const Complex backward = (*this)(times(-std::ldexp(1, exponent), direction));
      if (std::abs(backward - std::conj(forward)) > symmetry_tolerance * std::abs(forward)) {
        return false;
      }
    }
  }
  return true;
}

double FourierSymbol::order(int axis) const {
  WaveVector direction{};
  direction[axis] = 1;
  return order_along(direction);
}

double FourierSymbol::order_on_diagonal() const { return order_along(generic_directions[0]); }

/// A formula such as exp(k²) erfc(k) is NaN so far out, and counts as bounded.
double FourierSymbol::order_along(const WaveVector& direction) const {
  const auto size_near = [&](double length) {
    double size = 0;
    for (int k = 16; k < 32; ++k) {  // several samples, in case σ oscillates
      for (const double side : {-1.0, 1.0}) {
        const double sample = std::abs((*this)(times(side * length * k / 16, direction)));
        if (std::isnan(sample)) return sample;
        size = std::max(size, sample);
      }
    }
    return size;
  };
  const double far = size_near(far_wave_number * far_wave_number);
  if (far == 0 || std::isinf(far)) return std::log(far);
  const double slope = std::log(far / size_near(far_wave_number)) / std::log(far_wave_number);
  return std::isnan(slope) ? 0 : std::round(slope / order_resolution) / (1 / order_resolution);
}

}  // namespace ahat::detail
