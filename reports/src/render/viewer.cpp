#include "render/viewer.hpp"

#include <cstddef>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "page_sources.hpp"
#include "render/base64.hpp"
#include "render/colours.hpp"
#include "render/field_view.hpp"
#include "render/stills.hpp"

namespace ahat::detail::reports {
namespace {

using nlohmann::json;

json scale_json(const ColourScale& scale) {
  return {{"palette", scale.palette}, {"lower", scale.lower}, {"upper", scale.upper}};
}

json field_json(const Animation& animation, const AnimatedField& field) {
  const FieldView view(animation, field);
  json frames = json::array();
  for (std::size_t k = 0; k < field.frames.size(); ++k) {
    frames.push_back({{"least", field.frames[k].least()},
                      {"greatest", field.frames[k].greatest()},
                      {"scale", scale_json(view.own_scale(k))}});
  }
  return {{"name", field.name},
          {"magnitudeLabel", view.magnitude_label()},
          {"phaseLabel", view.phase_label()},
          {"scale", scale_json(view.common_scale())},
          {"frames", frames}};
}

/// All that the script knows of the animation, but the bytes of its frames.
json description_of(const Animation& animation) {
  json description{{"times", animation.times},
                   {"isComplex", animation.is_complex},
                   {"endsInFailure", animation.ends_in_failure},
                   {"bytesPerValue", QuantisedField::bytes_per_value(animation.axes.size())},
                   {"phaseScale", scale_json(phase_scale)},
                   {"brightModulus", bright_modulus},
                   {"leastCurveBrightness", least_curve_brightness},
                   {"maxAspectRatio", max_aspect_ratio}};
  for (const PixelAxis& axis : animation.axes) {
    description["axes"].push_back(
        {{"name", axis.name}, {"label", axis.label}, {"centres", axis.centres}});
  }
  for (const AnimatedField& field : animation.fields) {
    description["fields"].push_back(field_json(animation, field));
  }
  for (const Palette palette : {Palette::sequential, Palette::diverging, Palette::cyclic}) {
    const ColourTable colours = colours_of(palette);
    description["palettes"].push_back(
        base64({reinterpret_cast<const char*>(colours.data()), sizeof(colours)}));
  }
  return description;
}

/// Only a "<" could end a script element or open a comment in it.
std::string script_text_of(const json& data) {
  std::string text;
  for (const char c : data.dump(-1, ' ', false, json::error_handler_t::replace)) {
    c == '<' ? text += "\\u003c" : text += c;
  }
  return text;
}

}  // namespace

std::string viewer_html(const Animation& animation) {
  using namespace page_source;
  std::string html = std::string(controls_html) + "<div class=\"stills\">\n";
  for (const AnimatedField& field : animation.fields) {
    if (const Figure stills = stills_of(animation, field); !stills.plots.empty()) {
      html += to_svg(stills);
    }
  }
  html += fmt::format("</div>\n<script type=\"application/json\">{}</script>\n",
                      script_text_of(description_of(animation)));
  for (const AnimatedField& field : animation.fields) {
    html += "<script type=\"application/octet-stream\">";
    for (const QuantisedField& frame : field.frames) (html += base64(frame.bytes())) += '\n';
    html += "</script>\n";
  }
  html += fmt::format("<script type=\"module\">\n{}\n{}\n{}\n{}</script>\n", frames_js, axes_js,
                      plots_js, viewer_js);
  return html;
}

double bytes_in_page(const AnimationSize& size) {
  constexpr double bytes_of_viewer = 40'000;  // its script, its controls and its palettes
  constexpr double bytes_per_number = 25;     // in JSON, with all its digits
  constexpr double bytes_per_frame = 200;     // of JSON, for the range and the scale of one field
  double pixels = 1;
  auto numbers = static_cast<double>(size.frames);
  for (const std::size_t count : size.pixels) {
    pixels *= static_cast<double>(count);
    numbers += static_cast<double>(count);
  }
  const auto bytes_per_pixel = static_cast<double>(
      QuantisedField::bytes_per_value(size.pixels.size()) + (size.is_complex ? 1 : 0));
  const double frame = bytes_per_frame + pixels * bytes_per_pixel * 4 / 3;
  const double field = static_cast<double>(size.frames) * frame + bytes_of_stills(size);
  return bytes_of_viewer + numbers * bytes_per_number + static_cast<double>(size.fields) * field;
}

}  // namespace ahat::detail::reports
