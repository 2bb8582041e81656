#include "functions/lattice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "ahat/detail/collectives.hpp"
#include "ahat/detail/function_analysis.hpp"

namespace ahat::detail {
namespace {

void keep_distinct(std::vector<double>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// The distinct values of a coordinate on all ranks, in ascending order.
std::vector<double> values_on_axis(const Points& points, int axis, const Ranks& ranks) {
  std::vector<double> own;
  std::size_t distinct = 0;
  for (std::size_t tile = 0; tile < points.layout().tiles(); ++tile) {
    const double* x = points.coordinates()[tile].field(axis).re;
    std::unique_copy(x, x + tile_points, std::back_inserter(own));
    if (own.size() <= 2 * distinct) continue;
    keep_distinct(own);
    distinct = own.size();
  }
  keep_distinct(own);

  std::vector<double> all;
  for (;;) {
    const double largest = ranks.largest(own.empty() ? -HUGE_VAL : own.back());
    if (largest == -HUGE_VAL) break;
    all.push_back(largest);
    if (!own.empty() && own.back() == largest) own.pop_back();
  }
  std::ranges::reverse(all);
  return all;
}

/// The points of these ranks, which must lie on a grid if there are several.
Lattice lattice_of(const Points& points, const Ranks& ranks) {
  const Layout& layout = points.layout();
  Lattice lattice;
  double combinations = 1;
  for (int axis = 0; axis < points.dimension(); ++axis) {
    lattice.axes[axis] = values_on_axis(points, axis, ranks);
    combinations *= static_cast<double>(lattice.axes[axis].size());
  }
  if (ranks.size() > 1 || combinations <= static_cast<double>(layout.points())) return lattice;

  lattice.scattered.resize(layout.points());
  for (std::size_t k = 0; k < layout.points(); ++k) {
    const ConstTile x = points.coordinates()[k / tile_points];
    for (int axis = 0; axis < x.count; ++axis) {
      lattice.scattered[k][axis] = x.field(axis).re[k % tile_points];
    }
  }
  std::ranges::sort(lattice.scattered);
  return lattice;
}

/// On a divided mesh each rank searches its own points, and the ranks then agree on the answer.
class DividedAnalysis final : public FunctionAnalysis {
 public:
  DividedAnalysis(std::shared_ptr<const FunctionAnalysis> own, const Ranks& ranks)
      : own_(std::move(own)), ranks_(ranks) {}

  std::optional<Breakpoint> first_breakpoint(const Lattice& lattice, double t,
                                             double end) const override {
    const auto found =
        lattice.axes[0].empty() ? std::nullopt : own_->first_breakpoint(lattice, t, end);
    if (!ranks_.any(found.has_value())) return std::nullopt;
    std::array times{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    if (has_least(ranks_, found ? found->before : HUGE_VAL) && found) {
      times = {found->before, found->time, found->after};
    }
    ranks_.keep_largest(times);
    return Breakpoint{times[0], times[1], times[2]};
  }

  double resolving_step(const Lattice& lattice, double t, double h) const override {
    return -ranks_.largest(-(lattice.axes[0].empty() ? h : own_->resolving_step(lattice, t, h)));
  }

  bool is_sharp_in_state() const override { return own_->is_sharp_in_state(); }
  double resolving_step(const StateSamples& samples) const override {
    return own_->resolving_step(samples);
  }
  bool may_have_poles() const override { return own_->may_have_poles(); }
  bool mark_poles(const StagePaths& paths, int power, Tile found) const override {
    return own_->mark_poles(paths, power, found);
  }

 private:
  std::shared_ptr<const FunctionAnalysis> own_;
  const Ranks& ranks_;
};

}  // namespace

TimeData time_data_of(const BlockFunction& f, const Points& points, const Points& domain) {
  if (f.analysis == nullptr) return TimeData::callable();
  const Ranks& ranks = domain.layout().ranks();
  if (domain.is_scattered() && ranks.size() > 1) {
    return TimeData::formula(std::make_shared<DividedAnalysis>(f.analysis, ranks),
                             std::make_shared<const Lattice>(lattice_of(points, Ranks::alone())));
  }
  const auto lattice = std::make_shared<const Lattice>(lattice_of(points, ranks));
  return lattice->axes[0].empty() ? TimeData() : TimeData::formula(f.analysis, lattice);
}

}  // namespace ahat::detail
