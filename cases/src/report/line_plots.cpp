#include <algorithm>
#include <numeric>
#include <utility>

#include "ahat/detail/reports/numbers.hpp"

#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {
namespace {

constexpr Index max_columns = 480;
constexpr std::int64_t profile_intervals = 5;

Vector<double> positions_along(const CaseDomain& space, int axis) {
  const Index size = space.domain().size();
  if (axis < 0) return Vector<double>::LinSpaced(size, 0, static_cast<double>(size - 1));
  return space.coordinates()[axis];
}

class LinePlots final : public SnapshotPlots {
 public:
  LinePlots(const CaseDomain& space, int axis, const SnapshotTimes& snapshots, std::string label)
      : snapshots_(snapshots),
        label_(std::move(label)),
        axis_(axis < 0 ? "index" : axis_name(axis)),
        x_(positions_along(space, axis)),
        order_(x_.size()),
        columns_(ranges_of(x_.size(), max_columns)) {
    std::iota(order_.begin(), order_.end(), 0);
    if (space.mesh() != nullptr) {
      std::ranges::stable_sort(order_, {}, [&](Index j) { return x_[j]; });
    }
    picture_.x = centres_of(columns_, x_(order_));
  }

  bool wants(std::int64_t /*snapshot*/) const override { return true; }

  void add(std::int64_t snapshot, const Vector<double>& field) override {
    if (const std::int64_t row = snapshots_.row_of(snapshot); row == std::ssize(picture_.y)) {
      picture_.y.push_back(snapshots_.time_of_row(row));
      picture_.values.resize(picture_.values.size() + columns_.size());
    }
    auto cell = picture_.values.end() - std::ssize(columns_);
    for (const auto [first, last] : columns_) {
      for (Index j = first; j <= last; ++j) *cell = extreme(*cell, field[order_[j]]);
      ++cell;
    }
    if (snapshot * profile_intervals >= std::ssize(profiles_) * snapshots_.intervals) {
      add_profile(snapshots_.time_of(snapshot), field);
    }
  }

  reports::Figure finish(double t, const Vector<double>& field,
                         const Vector<double>* exact) override {
    if (last_profile_time_ < t * (1 - 1e-12)) add_profile(t, field);
    if (exact != nullptr)
      profiles_.push_back(envelope("exact, at the end", reports::Dash::dashed, *exact));
    reports::Figure figure{.caption = "The solution " + label_ + '.'};
    if (picture_.y.size() > 1) {
      figure.plots.push_back({.title = "Over time",
                              .x = {axis_},
                              .y = {"t"},
                              .heat_map = reports::HeatMap{label_, picture_}});
    }
    figure.plots.push_back({.title = "Profiles", .x = {axis_}, .y = {label_}, .series = profiles_});
    return figure;
  }

 private:
  void add_profile(double t, const Vector<double>& field) {
    profiles_.push_back(
        envelope("t = " + reports::typeset_number(t, 4), reports::Dash::solid, field));
    last_profile_time_ = t;
  }

  /// The lowest and the highest point of each column, in their order along the axis.
  reports::Series envelope(std::string name, reports::Dash dash,
                           const Vector<double>& field) const {
    reports::Series series{.name = std::move(name),
                           .trace = x_.size() > 1 ? reports::Trace::line : reports::Trace::markers,
                           .dash = dash};
    const auto mark = [&](Index j) {
      series.x.push_back(x_[j]);
      series.y.push_back(field[j]);
    };
    for (const auto [first, last] : columns_) {
      const auto [low, high] = std::ranges::minmax_element(
          order_.begin() + first, order_.begin() + last + 1, {}, [&](Index j) { return field[j]; });
      mark(*std::min(low, high));
      if (low != high) mark(*std::max(low, high));
    }
    return series;
  }

  SnapshotTimes snapshots_;
  std::string label_;
  std::string axis_;
  Vector<double> x_;
  std::vector<Index> order_;  ///< of the points along the axis
  std::vector<IndexRange> columns_;
  reports::GridData picture_;
  std::vector<reports::Series> profiles_;
  double last_profile_time_ = -1;
};

}  // namespace

std::unique_ptr<SnapshotPlots> make_line_plots(const CaseDomain& space, int axis,
                                               const SnapshotTimes& snapshots,
                                               const std::string& label) {
  return std::make_unique<LinePlots>(space, axis, snapshots, label);
}

}  // namespace ahat::detail::cases
