#include "operators/factors.hpp"

#include <cmath>

#include "formula/vector_math.hpp"
#include "operators/phase.hpp"

namespace ahat::detail {

Factors FactorTable::exponentials(std::complex<double> q, const double* eigenvalues,
                                  std::size_t count, double normalisation) {
  // A rounded reciprocal would change the norm the same way at every call, so its error is kept.
  const double scale = 1 / normalisation;
  const double rest = std::fma(-scale, normalisation, 1) * scale;
  dispatch([&]<int lanes>(Width<lanes>) {
    double* const real = re();
    double* const imaginary = im();
    const auto for_phases = [&, frequency = q.imag(), lambda = eigenvalues](const auto& scaled) {
      for (std::size_t j = 0; j < count; j += lanes) {
        const auto phase = unit_phase<lanes>(frequency * load_unaligned<lanes>(lambda + j));
        scaled(phase, At<lanes>{j}).store(real, imaginary, j);
      }
    };
    using Z = ComplexPack<lanes>;
    if (q.real() == 0) {
      return for_phases([=](const Z& z, At<lanes>) { return scale * z + rest * z; });
    }
    const double rate = q.real();
    for (std::size_t j = 0; j < count; ++j) real[j] = scale * std::exp(rate * eigenvalues[j]);
    for_phases([=](const Z& z, At<lanes> at) { return Z{at(real) * z.re, at(real) * z.im}; });
  });
  return factors();
}

}  // namespace ahat::detail
