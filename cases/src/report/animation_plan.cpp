#include "report/animation_plan.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/case_report.hpp"
#include "report/snapshot_plots.hpp"

namespace ahat::detail::cases {
namespace {

/// A page shows no more than this along an axis.
constexpr Index max_axis_pixels = 1024;

// A plan follows from one number, its detail. That is the most pixels along any axis, and it allows
// least_frames + detail/detail_per_frame frames. So space and time give way together.
constexpr Index finest_detail = 2048;
constexpr Index detail_per_frame = 8;
constexpr Index least_frames = 4;

// A mesh gets this many square or cubic pixels, which show its outline without making a small run
// slow. Even a thin side gets a few.
constexpr double pixels_of_flat_mesh = 256 * 256;
constexpr double pixels_of_solid_mesh = 56 * 56 * 56;
constexpr double least_mesh_pixels = 16;

/// Whether the pixels are places within the mesh, and not groups of points.
bool is_sampled(const CaseDomain& space, std::size_t axes) {
  return space.mesh() != nullptr && axes > 1;
}

/// The pixels that would show all there is to see.
std::vector<RasterAxis> full_resolution(const CaseDomain& space) {
  std::vector<RasterAxis> axes;
  for (const int axis : shown_axes(space)) {
    const Grid* grid = space.grid();
    axes.push_back({axis, grid != nullptr ? grid->axes()[axis].points
                                          : static_cast<Index>(space.points().total)});
  }
  if (!is_sampled(space, axes.size())) return axes;

  const auto length = [&](const RasterAxis& along) {
    const auto x = space.mesh()->nodes.col(along.axis);
    return x.maxCoeff() - x.minCoeff();
  };
  const double root = 1 / static_cast<double>(axes.size());
  double spacing = std::pow(axes.size() == 2 ? pixels_of_flat_mesh : pixels_of_solid_mesh, -root);
  for (const RasterAxis& along : axes) spacing *= std::pow(length(along), root);
  for (RasterAxis& along : axes) {
    along.pixels = std::lround(
        std::clamp<double>(length(along) / spacing, least_mesh_pixels, max_axis_pixels));
  }
  return axes;
}

std::int64_t count_taken(std::int64_t items, std::int64_t stride) {
  return (items + stride - 1) / stride;
}

bool is_complex(const ParsedCase& spec) {
  return std::holds_alternative<CaseProblem<Complex>>(spec.equation);
}

bool fits_budget(const ParsedCase& spec, const AnimationPlan& plan, std::int64_t snapshots) {
  const int fields = spec.settings.field_count();
  reports::AnimationSize size{
      .frames = static_cast<std::size_t>(count_taken(snapshots, plan.stride) + 1),
      .fields = static_cast<std::size_t>(fields),
      .is_complex = is_complex(spec)};
  for (const RasterAxis& along : plan.axes) size.pixels.push_back(along.pixels);
  const double beside = plan.axes.size() == 1 ? fields * bytes_of_line_plots : 0;
  return reports::bytes_in_page(size) + beside <= picture_budget_bytes;
}

std::string axis_label(const CaseDomain& space, int axis) {
  const Grid* grid = space.grid();
  if (grid == nullptr || grid->geometry() == GridGeometry::cartesian) return shown_name(axis);
  return axis == 0 ? "radius x" : "axis y";
}

/// Says what is lost between the points and the pixels.
std::string describe_pixels(const ParsedCase& spec, const AnimationPlan& plan) {
  const CaseDomain& space = spec.space;
  std::vector<Index> counts;
  Index pixels = 1;
  for (const RasterAxis& along : plan.axes) pixels *= counts.emplace_back(along.pixels);
  if (is_sampled(space, counts.size())) {
    return fmt::format(" The mesh is sampled at {} pixels{}.", fmt::join(counts, " × "),
                       space.cells() != nullptr
                           ? ", and grey lies outside it"
                           : ". Each shows its nearest node, and a grey one has none");
  }
  if (pixels == static_cast<Index>(space.points().total)) return "";
  return fmt::format(
      " The points are thinned from {} to {}. Each shows the value of largest modulus among those "
      "that it stands for{}.",
      fmt::join(space.shape(), " × "), fmt::join(counts, " × "),
      is_complex(spec) ? ", and the phase of the middle one" : "");
}

}  // namespace

AnimationPlan plan_animation(const ParsedCase& spec, std::int64_t snapshots) {
  const std::vector<RasterAxis> full = full_resolution(spec.space);
  for (Index detail = finest_detail;; --detail) {
    AnimationPlan plan{full, stride_for(snapshots, least_frames + detail / detail_per_frame)};
    const Index most = std::min(detail, max_axis_pixels);
    for (RasterAxis& along : plan.axes) {
      // Groups of unequal numbers of points would show as stripes.
      along.pixels = is_sampled(spec.space, full.size())
                         ? std::min(along.pixels, most)
                         : count_taken(along.pixels, stride_for(along.pixels, most));
    }
    if (detail == 2 || fits_budget(spec, plan, snapshots)) return plan;
  }
}

reports::Animation empty_animation(const ParsedCase& spec, const AnimationPlan& plan,
                                   const Raster& raster) {
  reports::Animation animation{.is_complex = is_complex(spec), .caption = "The solution."};
  for (std::size_t a = 0; const RasterAxis& along : plan.axes) {
    animation.axes.push_back(
        {shown_name(along.axis), axis_label(spec.space, along.axis), raster.centres()[a++]});
  }
  for (int c = 0; c < spec.settings.field_count(); ++c) {
    animation.fields.push_back({field_name(spec.settings, c)});
  }
  if (animation.is_complex) {
    animation.caption += plan.axes.size() == 1
                             ? " The phase is left out where the density is tiny."
                             : " The phase fades to black where the density is low.";
  }
  if (plan.stride > 1) {
    animation.caption += fmt::format(" The frames are thinned to one snapshot in {}.", plan.stride);
  }
  animation.caption += describe_pixels(spec, plan);
  return animation;
}

}  // namespace ahat::detail::cases
