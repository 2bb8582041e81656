#include "stability/modulus_witness.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <fmt/format.h>

#include "exact/interval.hpp"
#include "stability/axis.hpp"

namespace ahat::detail {

namespace {

struct AxisPoint {
  Rational y;
  std::string text;
};

/// |R(iy)|² − 1, exactly; 0 at a pole, which is no use as a witness of this kind.
Surd exact_excess(const Decision& decision, const Rational& y) {
  const auto [real, imaginary] = on_imaginary_axis(decision.q);
  const Surd below = power(real(y), 2) + power(imaginary(y), 2);
  return below.is_zero() ? 0 : -decision.E(y * y) / below;
}

/// Adds points that span the positive roots of E, which may lie far from the poles.
void span_roots(const Polynomial& E, std::vector<Float>& grid, long bits) {
  long lowest = 0;
  long highest = 0;
  for (int j = 0; j < E.degree(); ++j) {
    for (int k = j + 1; k <= E.degree(); ++k) {
      if (E[j].is_zero() || E[k].is_zero()) continue;
      const long balance =
          (approximate(E[j], 64).exponent() - approximate(E[k], 64).exponent()) / (2L * (k - j));
      lowest = std::min(lowest, balance);
      highest = std::max(highest, balance);
    }
  }
  for (long k = lowest - 3; k <= highest + 3; ++k) {
    grid.push_back(ldexp(Float(1, bits), k));
    grid.push_back(ldexp(Float(std::numbers::sqrt2, bits), k));
  }
  std::ranges::sort(grid, [](const Float& x, const Float& y) { return x < y; });
}

std::vector<Sample> sample_excess(const Decision& decision,
                                  const std::vector<ComplexFloat>& poles) {
  const long bits = 2 * precision_of(poles);
  const std::vector<Float> E = approximate(decision.E.coefficients(), bits);
  const std::vector<Float> q = approximate(decision.q.coefficients(), bits);
  std::vector<Float> grid = axis_grid(poles, bits);
  span_roots(decision.E, grid, bits);
  return sample_with_peaks(
      [&](const Float& y) { return -horner(E, y * y) / squared_modulus(q, y); }, grid, 0);
}

/// The shortest decimal near a good sample that is a witness, and whose double is one too.
std::optional<AxisPoint> short_witness(const Decision& decision,
                                       const std::vector<Sample>& samples) {
  const Float enough = std::min(0.9 * highest(samples).value, Float(3));
  if (enough.sign() <= 0) return std::nullopt;
  const Float y = std::ranges::find_if(samples, [&](auto& s) { return s.value >= enough; })->y;
  if (std::abs(y.exponent()) > 300) return std::nullopt;
  for (int digits = 1; digits <= 17; ++digits) {
    const double nearest = std::stod(y.to_string(digits));
    const std::string text = fmt::format("{}", nearest);
    const Rational decimal = read_real(text, "a witness").real.a();
    if (2 * exact_excess(decision, decimal) >= enough.to_rational() &&
        exact_excess(decision, Rational(nearest)).sign() > 0) {
      return AxisPoint{decimal, text};
    }
  }
  return std::nullopt;
}

/// Never fails, but may be long: E is negative between two of its roots, or beyond the last.
AxisPoint exact_witness(const Decision& decision) {
  const Polynomial square({0, 0, 1});
  const Polynomial E = compose(decision.E, square);
  const Polynomial poles = compose(squared_modulus_on_axis(decision.q), square);
  const auto roots = isolate_real_roots(square_free(decision.poles.axis > 0 ? E * poles : E));
  for (std::size_t k = 0; k < roots.size(); ++k) {
    const Rational y =
        k + 1 < roots.size() ? (roots[k].upper + roots[k + 1].lower) / 2 : roots[k].upper + 1;
    if (y > 0 && E(y).sign() < 0) return {y, fmt::format("({})", y.str())};
  }
  throw std::logic_error("an I-stable method was asked for a witness");
}

/// |R| from |R|² − 1.
std::string modulus_text(const Float& excess) {
  const Float modulus = sqrt(excess + 1);
  return excess > 0.02 ? modulus.to_string(4) : "1 + " + (excess / (modulus + 1)).to_string(2);
}

}  // namespace

Witness modulus_witness(const Decision& decision, const std::vector<ComplexFloat>& poles) {
  const std::vector<Sample> samples = sample_excess(decision, poles);
  const auto found = short_witness(decision, samples);
  const AxisPoint point = found ? *found : exact_witness(decision);
  const Surd excess = exact_excess(decision, point.y);

  std::string reason =
      fmt::format("|R(z)| = {} > 1 at z = {}i", modulus_text(approximate(excess, 64)), point.text);
  if (bit_length(excess) <= 40) reason += fmt::format(" (|R|² = {})", to_string(excess + 1));
  if (decision.poles.axis > 0) {
    reason += ", and R has a pole on the axis";
  } else if (decision.p.degree() > decision.q.degree()) {
    reason += ", and R is unbounded at infinity";
  }
  return {.kind = Witness::Kind::modulus,
          .z = std::complex(0.0, nearest_double(point.y)),
          .reason = std::move(reason)};
}

}  // namespace ahat::detail
