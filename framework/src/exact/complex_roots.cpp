#include "exact/complex_roots.hpp"

#include <cmath>
#include <numbers>

#include "ahat/error.hpp"

#include "exact/roots.hpp"

namespace ahat::detail {

namespace {

using Points = std::vector<ComplexFloat>;

ComplexFloat operator+(const ComplexFloat& x, const ComplexFloat& y) {
  return {x.re + y.re, x.im + y.im};
}
ComplexFloat operator-(const ComplexFloat& x, const ComplexFloat& y) {
  return {x.re - y.re, x.im - y.im};
}
ComplexFloat operator*(const ComplexFloat& x, const ComplexFloat& y) {
  return {x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}
ComplexFloat inverse(const ComplexFloat& x) {
  const Float norm = x.re * x.re + x.im * x.im;
  return {x.re / norm, -x.im / norm};
}
Float size(const ComplexFloat& x) { return abs(x.re) + abs(x.im); }

/// Bini's start: each edge of the upper hull of the points (k, log|p_k|) gives a circle of roots.
Points starting_points(const Polynomial& p) {
  const auto height = [&](int k) { return static_cast<double>(approximate(p[k], 64).exponent()); };
  Points points;
  for (int from = 0; from < p.degree();) {
    const auto slope = [&](int k) { return (height(k) - height(from)) / (k - from); };
    int to = p.degree();
    for (int k = p.degree() - 1; k > from; --k) {
      if (!p[k].is_zero() && slope(k) > slope(to)) to = k;
    }
    const long scale = -std::lround(slope(to));
    for (int k = from; k < to; ++k) {
      const double angle = 2 * std::numbers::pi * k / (to - from) + 0.7 + 0.37 * from;
      points.push_back(
          {ldexp(Float(std::cos(angle)), scale), ldexp(Float(std::sin(angle)), scale)});
    }
    from = to;
  }
  return points;
}

/// Newton's step for p(z) / Π (z − z_j), over the other points z_j.
ComplexFloat aberth_step(const std::vector<Float>& p, const Points& points, std::size_t k) {
  const ComplexFloat& z = points[k];
  ComplexFloat value{p.back(), 0};
  ComplexFloat slope;
  for (auto power = p.size() - 1; power-- > 0;) {
    slope = slope * z + value;
    value = value * z;
    value.re += p[power];
  }
  ComplexFloat repulsion;
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (j != k) repulsion = repulsion + inverse(z - points[j]);
  }
  return value * inverse(slope - value * repulsion);
}

/// Returns whether every point has converged to half of the precision.
bool aberth_iteration(const Polynomial& p, Points& points, long bits) {
  const std::vector<Float> coefficients = approximate(p.coefficients(), bits);
  for (ComplexFloat& z : points) z = {z.re.with_bits(bits), z.im.with_bits(bits)};
  std::vector<bool> settled(points.size());
  for (long iteration = 0; iteration < bits / 4; ++iteration) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (settled[k]) continue;
      const ComplexFloat step = aberth_step(coefficients, points, k);
      points[k] = points[k] - step;
      settled[k] = ldexp(size(step), bits / 2) <= size(points[k]);
    }
    if (std::ranges::count(settled, false) == 0) return true;
  }
  return false;
}

/// Sets to 0 each part that is too small to have 20 correct bits, and counts the roots.
RootCount snap_to_axes(Points& points, long bits) {
  RootCount count;
  for (ComplexFloat& z : points) {
    const Float noise = ldexp(size(z), 20 - bits / 2);
    if (abs(z.im) <= noise) z.im = Float(0, bits);
    if (abs(z.re) <= noise) z.re = Float(0, bits);
    ++(z.re.sign() < 0 ? count.left : z.re.sign() == 0 ? count.axis : count.right);
  }
  return count;
}

Points simple_roots(const Polynomial& p) {
  const RootCount proved = count_roots(p);
  Points points = starting_points(p);
  for (long bits = 128; bits < 1 << 20; bits *= 2) {
    if (!aberth_iteration(p, points, bits)) continue;
    Points snapped = points;
    if (snap_to_axes(snapped, bits) == proved) return snapped;
  }
  throw Error("the roots of a polynomial could not be located");
}

}  // namespace

std::vector<ComplexFloat> complex_roots(const Polynomial& p) {
  Points roots;
  for (Polynomial rest = p; rest.degree() > 0;) {
    Polynomial repeated = gcd(rest, derivative(rest));
    for (ComplexFloat& z : simple_roots(rest / repeated)) roots.push_back(std::move(z));
    rest = std::move(repeated);
  }
  std::ranges::sort(roots, [](const auto& x, const auto& y) { return x.re < y.re; });
  return roots;
}

}  // namespace ahat::detail
