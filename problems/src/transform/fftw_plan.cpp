#include "transform/fftw_plan.hpp"

#include <mutex>

#include <fftw3.h>
#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

namespace ahat::detail {
namespace {

/// The program may plan transforms of its own, so FFTW itself must lock its planner. That is set up
/// when the program is loaded, because no thread may be planning at the time.
[[maybe_unused]] const bool planner_is_locked = (fftw_make_planner_thread_safe(), true);

/// FFTW's lock is missing if the program links to fftw3_omp, whose function of that name is empty.
std::mutex planner;

fftw_complex* complexes(double* values) { return reinterpret_cast<fftw_complex*>(values); }

}  // namespace

FftwPlan::FftwPlan(std::size_t size, Sign sign) {
  Buffer from(2 * size, Use::on_demand);
  Buffer to(2 * size, Use::on_demand);
  const fftw_iodim64 line{static_cast<std::ptrdiff_t>(size), 1, 1};
  const std::scoped_lock lock(planner);
  plan_.reset(fftw_plan_guru64_dft(1, &line, 0, nullptr, complexes(from.data()),
                                   complexes(to.data()), static_cast<int>(sign),
                                   FFTW_ESTIMATE | FFTW_DESTROY_INPUT));
  if (!plan_) throw Error(fmt::format("FFTW cannot plan a transform of {} points", size));
}

void FftwPlan::operator()(double* from, double* to) const {
  fftw_execute_dft(plan_.get(), complexes(from), complexes(to));
}

void FftwPlan::Destroy::operator()(fftw_plan_s* plan) const {
  const std::scoped_lock lock(planner);
  fftw_destroy_plan(plan);
}

}  // namespace ahat::detail
