#include "costs/yardsticks.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <memory>
#include <numeric>

#include <fftw3.h>

#include "ahat/detail/model.hpp"

#include "layers.hpp"
#include "run/stopwatch.hpp"

namespace ahat::benchmarks {
namespace {

using Buffer = std::unique_ptr<double, decltype(&fftw_free)>;
using Plan = std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>;

Buffer zeros(std::size_t count) {
  Buffer buffer(fftw_alloc_real(count), fftw_free);
  std::fill_n(buffer.get(), count, 0.0);
  return buffer;
}

double least_seconds(const std::function<void()>& work) {
  double least = HUGE_VAL;
  const cases::Stopwatch total;
  for (int lap = 0; lap < 3 || total.seconds() < 0.1; ++lap) {
    const cases::Stopwatch stopwatch;
    work();
    least = std::min(least, stopwatch.seconds());
  }
  return least;
}

Plan plan(Transform transform, const std::vector<int>& shape, double* in, double* out, int sign) {
  const auto rank = static_cast<int>(shape.size());
  if (transform == Transform::complex_fourier) {
    return {fftw_plan_dft(rank, shape.data(), reinterpret_cast<fftw_complex*>(in),
                          reinterpret_cast<fftw_complex*>(out), sign, FFTW_MEASURE),
            fftw_destroy_plan};
  }
  const int parts = transform == Transform::complex_sine ? 2 : 1;
  const std::vector<fftw_r2r_kind> kinds(shape.size(), FFTW_RODFT00);
  return {fftw_plan_many_r2r(rank, shape.data(), parts, in, nullptr, parts, 1, out, nullptr, parts,
                             1, kinds.data(), FFTW_MEASURE),
          fftw_destroy_plan};
}

}  // namespace

double time_copy(std::size_t bytes) {
  const std::size_t count = (bytes + sizeof(double) - 1) / sizeof(double);
  const Buffer from = zeros(count);
  const Buffer to = zeros(count);
  return least_seconds([&] { std::memcpy(to.get(), from.get(), bytes); });
}

double time_bare_flow(const Problem<Complex>& problem) {
  constexpr double tau = 0.01;
  const auto flow = model_of(problem)->linear().exponential();
  detail::Fields u = model_of(problem)->fields(1);
  flow->start([&](std::size_t tile, detail::Tile x) { copy(u[tile], x); }, tau);
  return least_seconds([&] { flow->advance([](std::size_t, detail::Tile) {}, tau); });
}

double time_transform_pair(Transform transform, const std::vector<int>& shape) {
  const std::size_t count =
      std::reduce(shape.begin(), shape.end(), std::size_t{2}, std::multiplies());
  const Buffer values = zeros(count);
  const Buffer modes = zeros(count);
  const Plan there = plan(transform, shape, values.get(), modes.get(), FFTW_FORWARD);
  const Plan back = plan(transform, shape, modes.get(), values.get(), FFTW_BACKWARD);
  fftw_forget_wisdom();  // ahat's own plans must not profit from it
  std::fill_n(values.get(), count, 0.0);
  return least_seconds([&] {
    fftw_execute(there.get());
    fftw_execute(back.get());
  });
}

}  // namespace ahat::benchmarks
