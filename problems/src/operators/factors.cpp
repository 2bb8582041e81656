#include "operators/factors.hpp"

#include <cmath>

#include "formula/vector_math.hpp"
#include "operators/phase.hpp"

namespace ahat::detail {

ModeFactors FactorTable::exponentials(std::complex<double> q, const double* eigenvalues,
                                      std::size_t count, double normalisation) {
  const Reciprocal scale(normalisation);
  dispatch([=, real = re(), imaginary = im()]<int lanes>(Width<lanes> width) {
    using Z = ComplexPack<lanes>;
    const auto angle = [=, frequency = q.imag()](At<lanes> at) {
      return frequency * load_unaligned<lanes>(eigenvalues + at.offset);
    };
    if (q.real() == 0) {
      return for_phases(width, count, angle, [=](At<lanes> at, const Z& z) {
        (scale * z).store(real, imaginary, at.offset);
      });
    }
    const double rate = q.real();
    for (std::size_t j = 0; j < count; ++j)
      real[j] = scale.rounded * std::exp(rate * eigenvalues[j]);
    for_phases(width, count, angle, [=](At<lanes> at, const Z& z) {
      Z{at(real) * z.re, at(real) * z.im}.store(real, imaginary, at.offset);
    });
  });
  return factors();
}

}  // namespace ahat::detail
