#include "operators/box/pencil_sweeps.hpp"

namespace ahat::detail {

void PencilSweeps::factor(std::size_t line, const Axis& axis, Tridiagonal system, double scale) {
  Recurrence recurrence(axis, system);
  recurrence.inverse_pivot *= scale;
  const Ends ends(axis.boundary, recurrence, Response::of(recurrence.w, axis.points));
  w_.set(line, recurrence.w);
  inverse_pivot_.set(line, recurrence.inverse_pivot);
  y_by_moment_.set(line, ends.y.moment);
  y_by_last_.set(line, ends.y.last);
  x_by_moment_.set(line, ends.x.moment);
  x_by_last_.set(line, ends.x.last);
}

/// The forward sweep starts from y_{−1} = 0. The true y_{−1} adds w^(j+1) y_{−1} to y_j, and the
/// back sweep applies that correction.
void PencilSweeps::solve(Pencil x, std::size_t points, Slice* work, const Slice* upcoming) const {
  for_lines([=, this]<int lanes>(Lines<lanes> lines) {
    using Z = ComplexPack<lanes>;
    const Z w = lines.load(w_);
    Z y{};
    Z moment{};
    Z power{Pack<lanes>{} + 1};
    for (std::size_t j = 0; j < points; ++j) {
      y = multiply_add(w, y, lines.load(x[j]));
      moment = multiply_add(power, y, moment);
      power = w * power;
      lines.store(y, x[j]);
      lines.store(power, work[j]);
    }

    const Z inverse_pivot = lines.load(inverse_pivot_);
    const Z entering = lines.load(y_by_moment_) * moment + lines.load(y_by_last_) * y;
    Z last = lines.load(x_by_moment_) * moment + lines.load(x_by_last_) * y;
    for (std::size_t j = points; j-- > 0;) {
      y = multiply_add(lines.load(work[j]), entering, lines.load(x[j]));
      last = multiply_add(w, last, inverse_pivot * y);
      lines.store(last, x[j]);
      prefetch(upcoming[j]);
    }
  });
}

}  // namespace ahat::detail
