// Usage: mpiexec -n P ahat-divided-solve N
// Prints the seconds of one shifted solve on a periodic box of N³ points, and of FFTW's MPI
// transform of the same field there and back, which is the least that a solve built on it takes.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <memory>

#include <fftw3-mpi.h>
#include <fmt/format.h>

#include "ahat/detail/model.hpp"
#include "ahat/detail/threads.hpp"
#include "ahat/schroedinger.hpp"

#include "run/stopwatch.hpp"
#include "world.hpp"

namespace ahat::benchmarks {
namespace {

/// Until the slowest rank has finished.
template <class Work>
double least_seconds(const detail::Ranks& ranks, const Work& work) {
  constexpr int laps = 15;
  double least = HUGE_VAL;
  for (int lap = 0; lap < laps; ++lap) {
    ranks.barrier();
    const detail::cases::Stopwatch stopwatch;
    work();
    least = std::min(least, ranks.largest(stopwatch.seconds()));
  }
  return least;
}

double time_solve(const detail::Ranks& ranks, Index n) {
  const Axis axis{{0, 1}, n, Boundary::periodic};
  const auto problem = schroedinger(Grid({axis, axis, axis}, Scheme::spectral, ranks), {});
  const auto solver = model_of(problem)->linear().resolvent(1);
  solver->factor(std::array{Complex(0.01, 0.02)});
  detail::Fields u = model_of(problem)->fields(1);
  return least_seconds(ranks, [&] {
    solver->solve([&](std::size_t tile, detail::Tile r) { copy(u[tile], r); },
                  [&](std::size_t tile, detail::Tile x) { copy(x, u[tile]); });
  });
}

/// In place, and with the modes left transposed, which saves FFTW half of its messages.
double time_fftw(const detail::Ranks& ranks, Index n) {
  using Plan = std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>;
  fftw_mpi_init();
  std::array<std::ptrdiff_t, 4> unused{};
  const auto size = fftw_mpi_local_size_3d_transposed(n, n, n, MPI_COMM_WORLD, unused.data(),
                                                      &unused[1], &unused[2], &unused[3]);
  const std::unique_ptr<double, decltype(&fftw_free)> values(fftw_alloc_real(2 * size), fftw_free);
  auto* const u = reinterpret_cast<fftw_complex*>(values.get());
  const auto plan = [&](int sign, unsigned order) {
    return Plan(fftw_mpi_plan_dft_3d(n, n, n, u, u, MPI_COMM_WORLD, sign, FFTW_MEASURE | order),
                fftw_destroy_plan);
  };
  const Plan there = plan(FFTW_FORWARD, FFTW_MPI_TRANSPOSED_OUT);
  const Plan back = plan(FFTW_BACKWARD, FFTW_MPI_TRANSPOSED_IN);
  std::fill_n(values.get(), 2 * size, 0.0);
  return least_seconds(ranks, [&] {
    fftw_execute(there.get());
    fftw_execute(back.get());
  });
}

}  // namespace
}  // namespace ahat::benchmarks

int main(int argc, char** argv) {
  const ahat::app::World world(argc, argv);
  ahat::detail::set_threads(1);
  const ahat::Index n = argc == 2 ? std::atoi(argv[1]) : 0;
  if (n < 2) return EXIT_FAILURE;
  const double solve = ahat::benchmarks::time_solve(world, n);
  const double fftw = ahat::benchmarks::time_fftw(world, n);
  if (world.is_first()) fmt::print("{{\"solve\": {}, \"fftw\": {}}}\n", solve, fftw);
}
