#include <algorithm>
#include <utility>

#include "ahat/detail/reports/numbers.hpp"

#include "report/raster.hpp"
#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {
namespace {

constexpr Index max_columns = 480;
constexpr std::int64_t profile_intervals = 5;

class LinePlots final : public SnapshotPlots {
 public:
  /// `line` has a pixel for each point.
  LinePlots(std::shared_ptr<const Raster> line, int axis, const SnapshotTimes& snapshots,
            std::string label)
      : snapshots_(snapshots),
        label_(std::move(label)),
        axis_(shown_name(axis)),
        line_(std::move(line)),
        x_(line_->centres().front()),
        columns_(ranges_of(std::ssize(x_), max_columns)),
        picture_{centres_of(columns_, x_)} {}

  bool wants(std::int64_t /*snapshot*/) const override { return true; }

  void add(std::int64_t snapshot, const Vector<double>& field) override {
    const std::vector<double> values = line_->draw(field);
    if (const std::int64_t row = snapshots_.row_of(snapshot); row == std::ssize(picture_.y)) {
      picture_.y.push_back(snapshots_.time_of_row(row));
      picture_.values.resize(picture_.values.size() + columns_.size());
    }
    auto cell = picture_.values.end() - std::ssize(columns_);
    for (const auto [first, last] : columns_) {
      for (Index j = first; j <= last; ++j) *cell = extreme(*cell, values[j]);
      ++cell;
    }
    if (snapshot * profile_intervals >= std::ssize(profiles_) * snapshots_.intervals) {
      add_profile(snapshots_.time_of(snapshot), values);
    }
  }

  reports::Figure finish(double t, const Vector<double>& field,
                         const Vector<double>* exact) override {
    if (last_profile_time_ < t * (1 - 1e-12)) add_profile(t, line_->draw(field));
    if (exact != nullptr)
      profiles_.push_back(
          envelope("exact, at the end", reports::Dash::dashed, line_->draw(*exact)));
    reports::Figure figure{.caption = "The solution " + label_ + '.', .columns = 1};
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
  void add_profile(double t, const std::vector<double>& values) {
    profiles_.push_back(
        envelope("t = " + reports::typeset_number(t, 4), reports::Dash::solid, values));
    last_profile_time_ = t;
  }

  /// The lowest and the highest point of each column, in their order along the axis.
  reports::Series envelope(std::string name, reports::Dash dash,
                           const std::vector<double>& values) const {
    reports::Series series{.name = std::move(name),
                           .trace = x_.size() > 1 ? reports::Trace::line : reports::Trace::markers,
                           .dash = dash};
    const auto mark = [&](auto value) {
      series.x.push_back(x_[value - values.begin()]);
      series.y.push_back(*value);
    };
    for (const auto [first, last] : columns_) {
      const auto [low, high] =
          std::ranges::minmax_element(values.begin() + first, values.begin() + last + 1);
      mark(std::min(low, high));
      if (low != high) mark(std::max(low, high));
    }
    return series;
  }

  SnapshotTimes snapshots_;
  std::string label_;
  std::string axis_;
  std::shared_ptr<const Raster> line_;
  std::span<const double> x_;
  std::vector<IndexRange> columns_;
  reports::GridData picture_;
  std::vector<reports::Series> profiles_;
  double last_profile_time_ = -1;
};

}  // namespace

FieldPlots make_line_plots(const CaseDomain& space, const SnapshotTimes& snapshots,
                           const std::vector<std::string>& labels) {
  const int axis = shown_axes(space).front();
  const std::shared_ptr<const Raster> line =
      make_raster(space, {{axis, static_cast<Index>(space.points().total)}});
  FieldPlots plots;
  for (const std::string& label : labels) {
    plots.push_back(std::make_unique<LinePlots>(line, axis, snapshots, label));
  }
  return plots;
}

}  // namespace ahat::detail::cases
