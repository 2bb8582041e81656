#include "render/canvas.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/reports/numbers.hpp"

#include "render/base64.hpp"

namespace ahat::detail::reports {
namespace {

/// A coordinate, to a tenth of a pixel.
double px(double value) { return std::round(value * 10) / 10 + 0.0; }

std::string position(const Box& box) {
  return fmt::format(R"(x="{}" y="{}" width="{}" height="{}")", px(box.left), px(box.top),
                     px(box.width), px(box.height));
}

bool continues_character(char byte) { return (byte & 0xc0) == 0x80; }

double width_in_ems(char byte) {
  const auto among = [byte](std::string_view set) { return set.find(byte) != set.npos; };
  if (continues_character(byte)) return 0;
  if (among(" .,:;'|!/()[]-ijlftrI")) return 0.36;
  if (among("mwMW%@")) return 0.95;
  if (among("+=<>^~#&")) return 0.84;
  return byte >= 'A' && byte <= 'Z' ? 0.73 : 0.63;
}

std::string shortened(std::string_view text, double size, double room) {
  if (text_width(text, size) <= room) return std::string(text);
  std::size_t end = 0;
  for (double used = size; end < text.size(); ++end) {
    used += size * width_in_ems(text[end]);
    if (used > room && !continues_character(text[end])) break;
  }
  return std::string(text.substr(0, end)) + "…";
}

/// Removes the superscript characters that open the text, and returns them as ordinary ones.
std::string take_exponent(std::string_view& text) {
  std::string exponent;
  for (;;) {
    const auto* const found = std::ranges::find_if(
        superscripts, [&](const Superscript& s) { return text.starts_with(s.raised); });
    if (found == superscripts.end()) return exponent;
    exponent += found->plain;
    text.remove_prefix(found->raised.size());
  }
}

/// Few fonts have a matching set of superscript characters, so these are set as smaller text.
std::string typeset(std::string_view text, double size) {
  const double rise = px(0.4 * size);
  std::string markup;
  for (bool raised = false; !text.empty();) {
    std::string plain;
    std::string exponent;
    while (!text.empty() && (exponent = take_exponent(text)).empty()) {
      plain += text.front();
      text.remove_prefix(1);
    }
    markup += raised ? fmt::format(R"(<tspan dy="{}">{}</tspan>)", rise, escape_markup(plain))
                     : escape_markup(plain);
    raised = !exponent.empty();
    if (raised) {
      markup += fmt::format(R"(<tspan dy="-{}" font-size="75%">{}</tspan>)", rise, exponent);
    }
  }
  return markup;
}

}  // namespace

double text_width(std::string_view text, double size) {
  double ems = 0;
  for (const char byte : text) ems += width_in_ems(byte);
  return ems * size;
}

std::string path_through(const std::vector<Point>& points, bool closed) {
  std::string d;
  for (const Point& p : points)
    d += fmt::format("{}{},{}", d.empty() ? 'M' : ' ', px(p.x), px(p.y));
  return closed && !d.empty() ? d + 'Z' : d;
}

void Canvas::path(std::string_view role, std::string_view d, std::string_view paint) {
  if (!d.empty()) markup_ += fmt::format("<path class=\"{}\" d=\"{}\" {}/>\n", role, d, paint);
}

void Canvas::rectangle(std::string_view role, const Box& box, std::string_view paint) {
  markup_ += fmt::format("<rect class=\"{}\" {} {}/>\n", role, position(box), paint);
}

void Canvas::image(const Box& box, std::string_view png) {
  markup_ +=
      fmt::format("<image {} preserveAspectRatio=\"none\" href=\"data:image/png;base64,{}\"/>\n",
                  position(box), base64(png));
}

void Canvas::text(std::string_view role, Point at, std::string_view text,
                  const TextStyle& text_style, double room) {
  if (text.empty()) return;
  constexpr std::array anchors{R"( text-anchor="start")", "", R"( text-anchor="end")"};
  const double drop = 0.35 * text_style.size;  // from the middle of a digit to its baseline
  std::string attributes = text_style.upwards
                               ? fmt::format(R"svg(transform="translate({},{})rotate(-90)")svg",
                                             px(at.x + drop), px(at.y))
                               : fmt::format(R"(x="{}" y="{}")", px(at.x), px(at.y + drop));
  attributes += anchors.at(static_cast<std::size_t>(text_style.anchor));
  if (text_style.size != font_size)
    attributes += fmt::format(R"( font-size="{}")", text_style.size);
  if (text_style.bold) attributes += R"( font-weight="600")";
  const double size = text_style.size * (text_style.bold ? 1.13 : 1);
  markup_ += fmt::format("<text class=\"{}\" {}>{}</text>\n", role, attributes,
                         typeset(shortened(text, size, room), text_style.size));
}

void Canvas::group(std::string_view role, const Canvas& content) {
  markup_ += fmt::format("<g class=\"{}\">\n{}</g>\n", role, content.markup_);
}

// A nested viewport clips without an id, which two figures on one page could share.
void Canvas::clipped(const Box& box, const Canvas& content) {
  markup_ += fmt::format("<svg {} viewBox=\"{} {} {} {}\">\n{}</svg>\n", position(box),
                         px(box.left), px(box.top), px(box.width), px(box.height), content.markup_);
}

}  // namespace ahat::detail::reports
