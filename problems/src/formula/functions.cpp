#include "formula/functions.hpp"

#include <algorithm>

#include "formula/routines.hpp"

namespace ahat::detail::formula {
namespace {

using Arguments = std::span<const Expression>;

Expression of_complex(const routines::Analytic& f, Expression z) {
  return {call(f.re, z.re, z.im), call(f.im, z.re, z.im)};
}

template <const Routine& f>
constexpr NamedFunction real_only(std::string_view name) {
  return {name, 1, 1, [](Arguments z) -> Expression { return call(f, z[0].re); }};
}

template <const Routine& of_real, const routines::Analytic& f>
constexpr NamedFunction analytic(std::string_view name) {
  return {name, 1, 0, [](Arguments z) -> Expression {
            return z[0].is_real() ? call(of_real, z[0].re) : of_complex(f, z[0]);
          }};
}

/// A function that is a single vectorised Operation for a real argument.
template <Operation operation, const routines::Analytic& f>
constexpr NamedFunction vectorised(std::string_view name) {
  return {name, 1, 0, [](Arguments z) -> Expression {
            return z[0].is_real() ? apply(operation, z[0].re) : of_complex(f, z[0]);
          }};
}

Expression where(Arguments z) {
  if (z[0].re.constant()) return z[0].re.is(0) ? z[2] : z[1];
  const Real re = apply(Operation::select, z[0].re, z[1].re, z[2].re);
  if (z[1].is_real() && z[2].is_real()) return re;
  return {re, apply(Operation::select, z[0].re, z[1].im, z[2].im)};
}

Expression modulo(Arguments z) { return call(routines::mod, z[0].re, z[1].re); }

constexpr NamedFunction functions[] = {
    vectorised<Operation::sqrt, routines::complex_sqrt>("sqrt"),
    {"exp", 1, 0, [](Arguments z) { return exponential(z[0]); }},
    vectorised<Operation::log, routines::complex_log>("log"),
    vectorised<Operation::log, routines::complex_log>("ln"),
    analytic<routines::log10, routines::complex_log10>("log10"),
    vectorised<Operation::sin, routines::complex_sin>("sin"),
    vectorised<Operation::cos, routines::complex_cos>("cos"),
    analytic<routines::tan, routines::complex_tan>("tan"),
    analytic<routines::asin, routines::complex_asin>("asin"),
    analytic<routines::acos, routines::complex_acos>("acos"),
    analytic<routines::atan, routines::complex_atan>("atan"),
    analytic<routines::sinh, routines::complex_sinh>("sinh"),
    analytic<routines::cosh, routines::complex_cosh>("cosh"),
    analytic<routines::tanh, routines::complex_tanh>("tanh"),
    analytic<routines::sech, routines::complex_sech>("sech"),
    analytic<routines::asinh, routines::complex_asinh>("asinh"),
    analytic<routines::acosh, routines::complex_acosh>("acosh"),
    analytic<routines::atanh, routines::complex_atanh>("atanh"),
    real_only<routines::cbrt>("cbrt"),
    real_only<routines::expm1>("expm1"),
    real_only<routines::log1p>("log1p"),
    real_only<routines::log2>("log2"),
    real_only<routines::erf>("erf"),
    real_only<routines::erfc>("erfc"),
    real_only<routines::floor>("floor"),
    real_only<routines::ceil>("ceil"),
    real_only<routines::sign>("sign"),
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

}  // namespace ahat::detail::formula
