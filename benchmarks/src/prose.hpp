#pragma once

#include <string>

namespace ahat::benchmarks {

/// The processor, the compiler and the build type, as a sentence.
std::string describe_machine();

/// With about three digits, and no unit.
std::string milliseconds(double seconds);

std::string ratio(double numerator, double denominator);

}  // namespace ahat::benchmarks
