#pragma once

#include <cmath>

// glibc's libmvec has vector forms of these functions, good to 4 units in the last place. Its
// headers announce them only under -ffast-math, which would also lose NaNs.
#if defined(__GLIBC__) && defined(__x86_64__) && !defined(__clang__)
extern "C" {
[[gnu::simd("notinbranch")]] double exp(double) noexcept;
[[gnu::simd("notinbranch")]] double log(double) noexcept;
[[gnu::simd("notinbranch")]] double sin(double) noexcept;
[[gnu::simd("notinbranch")]] double cos(double) noexcept;
}
#endif
