#include <utility>

#include <fmt/format.h>

#include "report/raster.hpp"
#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {
namespace {

/// Along each axis of solution-field*.csv.
constexpr Index max_slice_pixels = 256;

/// The plane of two axes, through the middle of a space.
struct Slice {
  int across;
  int up;
  std::shared_ptr<const Raster> raster;
};

class PlanePlots final : public SnapshotPlots {
 public:
  PlanePlots(std::vector<Slice> slices, const SnapshotTimes& snapshots, std::string label)
      : snapshots_(snapshots), label_(std::move(label)), slices_(std::move(slices)) {
    figure_.caption = fmt::format("{}{} at the start, the middle and the end.", label_,
                                  slices_.size() > 1 ? " on the mid-planes xy, xz and yz," : "");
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
  void add_plots(double t, const Vector<double>& field) {
    for (const auto& [across, up, raster] : slices_) {
      const auto& centres = raster->centres();
      figure_.plots.push_back(
          {.x = {axis_name(across)},
           .y = {axis_name(up)},
           .heat_map = reports::HeatMap{label_, {centres[0], centres[1], raster->draw(field)}}});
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

FieldPlots make_plane_plots(const CaseDomain& space, const SnapshotTimes& snapshots,
                            const std::vector<std::string>& labels) {
  const std::vector<int> axes = shown_axes(space);
  std::vector<Slice> slices;
  for (auto across = axes.begin(); across != axes.end(); ++across) {
    for (auto up = across + 1; up != axes.end(); ++up) {
      slices.push_back(
          {*across, *up,
           make_raster(space, {{*across, max_slice_pixels}, {*up, max_slice_pixels}})});
    }
  }
  FieldPlots plots;
  for (const std::string& label : labels) {
    plots.push_back(std::make_unique<PlanePlots>(slices, snapshots, label));
  }
  return plots;
}

}  // namespace ahat::detail::cases
