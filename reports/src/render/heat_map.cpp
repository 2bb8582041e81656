#include "render/heat_map.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include <png.h>

#include "render/colours.hpp"

namespace ahat::detail::reports {
namespace {

constexpr double max_pixels = 480;  // along an axis

/// A pixel's place on one axis, and the samples [first, last) that it stands for.
struct Bin {
  double centre = 0;
  std::size_t first = 0;
  std::size_t last = 0;
};

std::vector<Bin> bins_of(const std::vector<double>& points) {
  if (points.empty()) return {};
  const double span = points.back() - points.front();
  if (!(span > 0)) return {{points.front(), 0, points.size()}};
  double finest = span;
  for (std::size_t k = 1; k < points.size(); ++k) {
    finest = std::min(finest, points[k] - points[k - 1]);
  }
  const int count = static_cast<int>(std::min(std::round(span / finest) + 1, max_pixels));
  const double width = span / (count - 1);
  const auto from = [&](double x) -> std::size_t {
    return std::ranges::lower_bound(points, x) - points.begin();
  };
  std::vector<Bin> bins;
  for (int k = 0; k < count; ++k) {
    const double centre = points.front() + k * width;
    Bin bin{centre, from(centre - width / 2), from(centre + width / 2)};
    if (bin.first == bin.last) {  // it lies between two samples, and takes the nearer
      if (centre - points[bin.first - 1] < points[bin.first] - centre) --bin.first;
      bin.last = bin.first + 1;
    }
    bins.push_back(bin);
  }
  return bins;
}

double largest_in(const GridData& field, const Bin& x, const Bin& y) {
  double largest = 0;
  for (std::size_t j = y.first; j < y.last; ++j) {
    for (std::size_t i = x.first; i < x.last; ++i) {
      const double value = field.at(i, j);
      if (std::isnan(value) || std::abs(value) > std::abs(largest)) largest = value;
    }
  }
  return largest;
}

/// The rows of `pixels` run from the bottom up.
std::string encode_png(const std::vector<std::uint8_t>& pixels, std::size_t width,
                       const ColourTable& colours) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(width);
  image.height = static_cast<png_uint_32>(pixels.size() / width);
  image.format = PNG_FORMAT_RGBA_COLORMAP;
  image.colormap_entries = colours.size();
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string png(size, '\0');
  if (png_image_write_to_memory(&image, png.data(), &size, 0, pixels.data(),
                                -static_cast<png_int_32>(width), colours.data()) == 0) {
    throw std::runtime_error(std::string("cannot encode a picture: ") + image.message);
  }
  png.resize(size);
  return png;
}

/// The box whose pixels have their centres at the raster's points. A single row or column fills
/// the frame.
Box picture_box(const Frame& frame, const GridData& raster) {
  const Point first = frame.place(raster.x.front(), raster.y.back());
  const Point last = frame.place(raster.x.back(), raster.y.front());
  Box box = frame.box;
  if (const auto gaps = static_cast<double>(raster.x.size() - 1); gaps > 0) {
    box.left = first.x - (last.x - first.x) / gaps / 2;
    box.width = (last.x - first.x) * (1 + 1 / gaps);
  }
  if (const auto gaps = static_cast<double>(raster.y.size() - 1); gaps > 0) {
    box.top = first.y - (last.y - first.y) / gaps / 2;
    box.height = (last.y - first.y) * (1 + 1 / gaps);
  }
  return box;
}

void draw_colour_bar(Canvas& canvas, const Box& beside, const AxisScale& axis_scale,
                     const ColourTable& colours) {
  const Box bar{beside.right() + 10, beside.top, 11, beside.height};
  std::vector<std::uint8_t> ramp;
  for (int shade = 0; shade < shades; shade += 2) ramp.push_back(static_cast<std::uint8_t>(shade));
  canvas.image(bar, encode_png(ramp, 1, colours));
  canvas.rectangle("colour-bar", bar, R"(fill="none" stroke="#333" stroke-width=".8")");
  double widest = 0;
  for (const Tick& tick : axis_scale.ticks(static_cast<int>(bar.height / 36))) {
    const Point at{bar.right(), bar.bottom() - tick.fraction * bar.height};
    canvas.path("ticks", path_through({at, {at.x + 3, at.y}}), R"(stroke="#333")");
    canvas.text("colour-tick", {at.x + 5, at.y}, tick.label, {Anchor::start, 11});
    widest = std::max(widest, text_width(tick.label, 11));
  }
  canvas.text("colour-label", {bar.right() + widest + 16, bar.top + bar.height / 2},
              axis_scale.label(), {.upwards = true}, bar.height + 24);
}

}  // namespace

GridData rasterise(const GridData& field) {
  const std::vector<Bin> columns = bins_of(field.x);
  GridData raster;
  for (const Bin& column : columns) raster.x.push_back(column.centre);
  for (const Bin& row : bins_of(field.y)) {
    raster.y.push_back(row.centre);
    for (const Bin& column : columns) raster.values.push_back(largest_in(field, column, row));
  }
  return raster;
}

void draw_heat_map(Canvas& canvas, const Frame& frame, const HeatMap& heat_map) {
  const GridData raster = rasterise(heat_map.field);
  if (raster.values.empty()) return;
  Extent extent;
  for (const double value : raster.values) extent.include(value);
  const ColourScale scale = heat_map.scale.value_or(colour_scale_for(extent));
  const ColourTable colours = colours_of(scale.palette);

  Canvas picture;
  const Box box = picture_box(frame, raster);
  picture.image(box, encode_png(shades_of(raster.values, scale), raster.x.size(), colours));
  if (heat_map.brightness) {
    const std::vector<double> brightness = rasterise(*heat_map.brightness).values;
    picture.image(box, encode_png(shades_of(brightness, {}), raster.x.size(), dimming_colours()));
  }
  canvas.clipped(frame.box, picture);
  const AxisScale bar({.label = heat_map.label}, {Scale::linear, scale.lower, scale.upper}, 0);
  draw_colour_bar(canvas, frame.box, bar, colours);
}

}  // namespace ahat::detail::reports
