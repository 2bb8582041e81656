#include "formula/functions.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

namespace ahat::app {
namespace {

using Complex = std::complex<double>;
using Arguments = std::span<const Expression>;

/// Forms only the exponential that decays, so that it tends to 0 and never to NaN.
template <class Number>
Number sech(Number z) {
  const Number decay = std::exp(std::real(z) < 0 ? z : -z);
  return 2.0 * decay / (1.0 + decay * decay);
}

template <class F>
Expression of_real(Arguments z) {
  return call([](double a, double) { return F{}(a); }, z[0].re);
}

template <class F>
Expression of_any(Arguments z) {
  if (z[0].is_real()) return of_real<F>(z);
  return {call([](double a, double b) { return F{}(Complex(a, b)).real(); }, z[0].re, z[0].im),
          call([](double a, double b) { return F{}(Complex(a, b)).imag(); }, z[0].re, z[0].im)};
}

template <class F>
constexpr NamedFunction real_only(std::string_view name, F) {
  return {name, 1, 1, of_real<F>};
}

template <class F>
constexpr NamedFunction analytic(std::string_view name, F) {
  return {name, 1, 0, of_any<F>};
}

/// One that is an operation of the machine for a real argument.
template <Operation operation, class F>
constexpr NamedFunction vectorised(std::string_view name, F) {
  return {name, 1, 0, [](Arguments z) -> Expression {
            return z[0].is_real() ? apply(operation, z[0].re) : of_any<F>(z);
          }};
}

Expression where(Arguments z) {
  if (z[0].re.constant()) return z[0].re.is(0) ? z[2] : z[1];
  const Real re = apply(Operation::select, z[0].re, z[1].re, z[2].re);
  if (z[1].is_real() && z[2].is_real()) return re;
  return {re, apply(Operation::select, z[0].re, z[1].im, z[2].im)};
}

Expression modulo(Arguments z) {
  return call([](double a, double b) { return a - b * std::floor(a / b); }, z[0].re, z[1].re);
}

constexpr NamedFunction functions[] = {
    vectorised<Operation::sqrt>("sqrt", [](auto z) { return std::sqrt(z); }),
    {"exp", 1, 0, [](Arguments z) { return exponential(z[0]); }},
    vectorised<Operation::log>("log", [](auto z) { return std::log(z); }),
    vectorised<Operation::log>("ln", [](auto z) { return std::log(z); }),
    analytic("log10", [](auto z) { return std::log10(z); }),
    vectorised<Operation::sin>("sin", [](auto z) { return std::sin(z); }),
    vectorised<Operation::cos>("cos", [](auto z) { return std::cos(z); }),
    analytic("tan", [](auto z) { return std::tan(z); }),
    analytic("asin", [](auto z) { return std::asin(z); }),
    analytic("acos", [](auto z) { return std::acos(z); }),
    analytic("atan", [](auto z) { return std::atan(z); }),
    analytic("sinh", [](auto z) { return std::sinh(z); }),
    analytic("cosh", [](auto z) { return std::cosh(z); }),
    analytic("tanh", [](auto z) { return std::tanh(z); }),
    analytic("sech", [](auto z) { return sech(z); }),
    analytic("asinh", [](auto z) { return std::asinh(z); }),
    analytic("acosh", [](auto z) { return std::acosh(z); }),
    analytic("atanh", [](auto z) { return std::atanh(z); }),
    real_only("cbrt", [](double a) { return std::cbrt(a); }),
    real_only("expm1", [](double a) { return std::expm1(a); }),
    real_only("log1p", [](double a) { return std::log1p(a); }),
    real_only("log2", [](double a) { return std::log2(a); }),
    real_only("erf", [](double a) { return std::erf(a); }),
    real_only("erfc", [](double a) { return std::erfc(a); }),
    real_only("floor", [](double a) { return std::floor(a); }),
    real_only("ceil", [](double a) { return std::ceil(a); }),
    real_only("sign", [](double a) { return std::abs(a) > 0 ? std::copysign(1.0, a) : a; }),
    {"abs", 1, 0, [](Arguments z) -> Expression { return modulus(z[0]); }},
    {"arg", 1, 0, [](Arguments z) -> Expression { return argument(z[0]); }},
    {"real", 1, 0, [](Arguments z) -> Expression { return z[0].re; }},
    {"imag", 1, 0, [](Arguments z) -> Expression { return z[0].im; }},
    {"conj", 1, 0, [](Arguments z) { return Expression(z[0].re, -z[0].im); }},
    {"pow", 2, 0, [](Arguments z) { return power(z[0], z[1]); }},
    {"min", 2, 2,
     [](Arguments z) -> Expression { return apply(Operation::min, z[0].re, z[1].re); }},
    {"max", 2, 2,
     [](Arguments z) -> Expression { return apply(Operation::max, z[0].re, z[1].re); }},
    {"hypot", 2, 2,
     [](Arguments z) -> Expression {
       return modulus({z[0].re, z[1].re});
     }},
    {"atan2", 2, 2,
     [](Arguments z) -> Expression {
       return argument({z[1].re, z[0].re});
     }},
    {"mod", 2, 2, modulo},
    {"where", 3, 1, where},
};

}  // namespace

const NamedFunction* find_function(std::string_view name) {
  const auto* found = std::ranges::find(functions, name, &NamedFunction::name);
  return found != std::end(functions) ? found : nullptr;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const NamedFunction& function : functions) names.emplace_back(function.name);
  return names;
}

}  // namespace ahat::app
