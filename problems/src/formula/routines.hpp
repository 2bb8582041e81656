#pragma once

#include "formula/behaviour.hpp"

/// The functions that the machine calls a value at a time.
namespace ahat::detail::formula::routines {

extern const Routine log10, log2, log1p, expm1, cbrt, pow, hypot, angle;
extern const Routine tan, asin, acos, atan, sinh, cosh, tanh, sech, asinh, acosh, atanh, erf, erfc;
extern const Routine floor, ceil, sign, mod;

/// The two parts of a function of a + ib.
struct Analytic {
  Routine re;
  Routine im;
};

extern const Analytic complex_sqrt, complex_log, complex_log10;
extern const Analytic complex_sin, complex_cos, complex_tan;
extern const Analytic complex_sinh, complex_cosh, complex_tanh, complex_sech;
extern const Analytic complex_asin, complex_acos, complex_atan;
extern const Analytic complex_asinh, complex_acosh, complex_atanh;

}  // namespace ahat::detail::formula::routines
