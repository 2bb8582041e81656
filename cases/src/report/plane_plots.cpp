#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/reports/numbers.hpp"

#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {
namespace {

/// Whether a picture can be drawn to scale, and still be seen.
bool is_compact(const reports::GridData& picture) {
  const double width = picture.x.back() - picture.x.front();
  const double height = picture.y.back() - picture.y.front();
  return std::max(width, height) <= 4 * std::min(width, height);
}

class PlanePlots final : public SnapshotPlots {
 public:
  PlanePlots(const CaseDomain& space, const std::vector<int>& axes, const SnapshotTimes& snapshots,
             std::string label)
      : snapshots_(snapshots), label_(std::move(label)) {
    for (std::size_t a = 0; a < axes.size(); ++a) {
      for (std::size_t b = a + 1; b < axes.size(); ++b) {
        slices_.push_back(slice_of(space, axes[a], axes[b]));
      }
    }
    figure_.caption = fmt::format(
        "The solution {}{}.{}", label_, is_solid() ? " on the three mid-planes" : "",
        space.cells() != nullptr  ? " Grey lies outside the mesh."
        : space.mesh() != nullptr ? " Each place shows its nearest node, and grey has none."
                                  : "");
    figure_.columns = is_solid() ? slices_.size() : 0;
  }

  bool wants(std::int64_t snapshot) const override {
    return snapshot == 0 || snapshot == snapshots_.intervals / 2;
  }

  void add(std::int64_t snapshot, const Vector<double>& field) override {
    add_plots(snapshots_.time_of(snapshot), field);
  }

  reports::Figure finish(double t, const Vector<double>& field,
                         const Vector<double>* /*exact*/) override {
    if (last_time_ < t * (1 - 1e-12)) add_plots(t, field);
    return std::move(figure_);
  }

 private:
  bool is_solid() const { return slices_.size() > 1; }

  void add_plots(double t, const Vector<double>& field) {
    for (const Slice& slice : slices_) {
      std::string title = "t = " + reports::typeset_number(t, 4);
      if (is_solid()) {
        title += fmt::format(", {} = {}", axis_name(slice.normal()),
                             reports::typeset_number(slice.level, 3));
      }
      const reports::GridData picture = slice.draw(field);
      figure_.plots.push_back({.title = title,
                               .x = {axis_name(slice.across)},
                               .y = {axis_name(slice.up)},
                               .heat_map = reports::HeatMap{label_, picture},
                               .equal_aspect = is_compact(picture)});
    }
    last_time_ = t;
  }

  SnapshotTimes snapshots_;
  std::string label_;
  std::vector<Slice> slices_;
  reports::Figure figure_;
  double last_time_ = -1;
};

}  // namespace

std::unique_ptr<SnapshotPlots> make_plane_plots(const CaseDomain& space,
                                                const std::vector<int>& axes,
                                                const SnapshotTimes& snapshots,
                                                const std::string& label) {
  return std::make_unique<PlanePlots>(space, axes, snapshots, label);
}

}  // namespace ahat::detail::cases
