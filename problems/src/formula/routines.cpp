#include "formula/routines.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "formula/complex_interval.hpp"

namespace ahat::detail::formula::routines {
namespace {

using interval::infinity;
using interval::Range;
using enum Response;

template <class Number>
Number secant(Number z) {
  // Only the exponential that decays is formed, so that it tends to 0 and never to NaN.
  const Number decay = std::exp(std::real(z) < 0 ? z : -z);
  return 2.0 * decay / (1.0 + decay * decay);
}

/// Where a monotone function is defined, and where its values lie.
struct Extent {
  double from = -infinity;
  double to = infinity;
  double least = -infinity;
  double greatest = infinity;
};

constexpr Extent all_reals{};
constexpr Extent positive{.from = 0};
constexpr Extent above_minus_one{.from = -1};
constexpr Extent above_one{.from = 1};
constexpr Extent within_one{.from = -1, .to = 1};
constexpr Extent saturating{.least = -1, .greatest = 1};

/// Tells the ends of the domain from its inside and its outside.
template <const Extent& extent>
Range branch_of_domain(Range a, Range /*b*/) {
  return order(a, extent.from) + order(a, extent.to);
}

template <const Extent& extent, class F>
constexpr Routine monotone(F, Response response = mild) {
  const bool has_ends = extent.from > -infinity;
  return {[](double a, double) { return F{}(a); },
          {[](Range a, Range) {
             return interval::monotone(F{}, a, {extent.from, extent.to},
                                       {extent.least, extent.greatest});
           },
           {response},
           has_ends ? branch_of_domain<extent> : nullptr,
           has_ends}};
}

/// A routine that is constant between its jumps.
constexpr Routine step(double (*value)(double, double), Behaviour::Extension enclose) {
  return {value, {.enclose = enclose, .branch = enclose, .is_step = true}};
}

template <interval::ComplexRange (*enclose)(interval::ComplexRange), class F>
constexpr Analytic analytic(F, Behaviour behaviour) {
  using Complex = std::complex<double>;
  Analytic parts{{[](double a, double b) { return F{}(Complex(a, b)).real(); }, behaviour},
                 {[](double a, double b) { return F{}(Complex(a, b)).imag(); }, behaviour}};
  parts.re.behaviour.enclose = [](Range a, Range b) { return enclose({a, b}).re; };
  parts.im.behaviour.enclose = [](Range a, Range b) { return enclose({a, b}).im; };
  return parts;
}

constexpr Behaviour circular{.responses = {periodic, sigmoid}};
constexpr Behaviour hyperbolic{.responses = {sigmoid, periodic}};
constexpr Behaviour cut_on_negative_axis{
    .responses = {radial}, .branch = branch_of_angle, .has_cusps = true};
constexpr Behaviour cut_on_real_axis{.responses = {algebraic, algebraic},
                                     .branch = [](Range, Range b) { return less(b, 0); }};
constexpr Behaviour cut_on_imaginary_axis{.responses = {algebraic, algebraic},
                                          .branch = [](Range a, Range) { return less(a, 0); }};

constexpr Behaviour with_poles(Behaviour behaviour) {
  behaviour.has_poles = true;
  return behaviour;
}

}  // namespace

// clang-format off
constexpr Routine
    log10 = monotone<positive>([](double a) { return std::log10(a); }, singular),
    log2 = monotone<positive>([](double a) { return std::log2(a); }, singular),
    log1p = monotone<above_minus_one>([](double a) { return std::log1p(a); }, algebraic),
    expm1 = monotone<all_reals>([](double a) { return std::expm1(a); }, sigmoid),
    asin = monotone<within_one>([](double a) { return std::asin(a); }),
    acos = monotone<within_one>([](double a) { return std::acos(a); }),
    atan = monotone<all_reals>([](double a) { return std::atan(a); }, algebraic),
    sinh = monotone<all_reals>([](double a) { return std::sinh(a); }, sigmoid),
    tanh = monotone<saturating>([](double a) { return std::tanh(a); }, sigmoid),
    asinh = monotone<all_reals>([](double a) { return std::asinh(a); }, algebraic),
    acosh = monotone<above_one>([](double a) { return std::acosh(a); }),
    atanh = monotone<within_one>([](double a) { return std::atanh(a); }),
    erf = monotone<saturating>([](double a) { return std::erf(a); }, sigmoid),
    erfc = monotone<all_reals>([](double a) { return std::erfc(a); }, sigmoid);

constexpr Routine
    floor = step([](double a, double) { return std::floor(a); },
                 [](Range a, Range) { return interval::floor(a); }),
    ceil = step([](double a, double) { return std::ceil(a); },
                [](Range a, Range) { return interval::ceil(a); }),
    sign = step([](double a, double) { return std::abs(a) > 0 ? std::copysign(1.0, a) : a; },
                branch_of_sign);

constexpr Routine
    cbrt{[](double a, double) { return std::cbrt(a); },
         {[](Range a, Range) { return interval::monotone([](double x) { return std::cbrt(x); }, a); },
          {singular}, branch_of_sign, true}},
    cosh{[](double a, double) { return std::cosh(a); },
         {[](Range a, Range) { return interval::cosh(a); }, {sigmoid}}},
    sech{[](double a, double) { return secant(a); },
         {[](Range a, Range) { return interval::monotone(secant<double>, abs(a)); }, {sigmoid}}},
    tan{[](double a, double) { return std::tan(a); },
        with_poles({[](Range a, Range) { return interval::tan(a); }, {periodic},
                    [](Range a, Range) { return tan_branch(a); }})},
    pow{[](double a, double b) { return std::pow(a, b); },
        with_poles({interval::pow, {power},
                    [](Range a, Range b) {
                      const bool is_polynomial = b.is_point() && b.lo == std::round(std::abs(b.lo));
                      return is_polynomial ? Range(0) : order(a, 0);
                    },
                    true})},
    hypot{[](double a, double b) { return std::hypot(a, b); },
          {interval::hypot, {radial},
           [](Range a, Range b) { return order(max(abs(a), abs(b)), 0); }, true}},
    angle{[](double a, double b) { return std::atan2(b, a); },
          {interval::angle, {radial}, branch_of_angle, true}},
    mod{[](double a, double b) { return a - b * std::floor(a / b); },
        {interval::mod, {}, [](Range a, Range b) { return interval::floor(a / b); }}};

constexpr Analytic
    complex_sqrt = analytic<interval::sqrt>([](auto z) { return std::sqrt(z); }, cut_on_negative_axis),
    complex_log = analytic<interval::log>([](auto z) { return std::log(z); }, cut_on_negative_axis),
    complex_log10 = analytic<interval::log10>([](auto z) { return std::log10(z); }, cut_on_negative_axis),
    complex_sin = analytic<interval::sin>([](auto z) { return std::sin(z); }, circular),
    complex_cos = analytic<interval::cos>([](auto z) { return std::cos(z); }, circular),
    complex_tan = analytic<interval::tan>([](auto z) { return std::tan(z); }, with_poles(circular)),
    complex_sinh = analytic<interval::sinh>([](auto z) { return std::sinh(z); }, hyperbolic),
    complex_cosh = analytic<interval::cosh>([](auto z) { return std::cosh(z); }, hyperbolic),
    complex_tanh = analytic<interval::tanh>([](auto z) { return std::tanh(z); }, with_poles(hyperbolic)),
    complex_sech = analytic<interval::sech>([](auto z) { return secant(z); }, with_poles(hyperbolic)),
    complex_asin = analytic<interval::any_inverse>([](auto z) { return std::asin(z); }, cut_on_real_axis),
    complex_acos = analytic<interval::any_inverse>([](auto z) { return std::acos(z); }, cut_on_real_axis),
    complex_atan = analytic<interval::any_inverse>([](auto z) { return std::atan(z); }, cut_on_imaginary_axis),
    complex_asinh = analytic<interval::any_inverse>([](auto z) { return std::asinh(z); }, cut_on_imaginary_axis),
    complex_acosh = analytic<interval::any_inverse>([](auto z) { return std::acosh(z); }, cut_on_real_axis),
    complex_atanh = analytic<interval::any_inverse>([](auto z) { return std::atanh(z); }, cut_on_real_axis);
// clang-format on

}  // namespace ahat::detail::formula::routines
