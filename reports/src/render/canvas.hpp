#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ahat::detail::reports {

struct Point {
  double x = 0;
  double y = 0;
};

/// A rectangle in pixels, with y downwards.
struct Box {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  double right() const { return left + width; }
  double bottom() const { return top + height; }
};

enum class Anchor { start, middle, end };

inline constexpr double font_size = 12;

struct TextStyle {
  Anchor anchor = Anchor::middle;
  double size = font_size;
  bool upwards = false;
  bool bold = false;
};

/// An upper estimate of the width in pixels, since the reader's font is not known.
double text_width(std::string_view text, double size = font_size);

/// The `d` attribute of a path through the points.
std::string path_through(const std::vector<Point>& points, bool closed = false);

/// SVG elements, in the order of drawing. `role` becomes an element's class, and `paint` is a list
/// of attributes.
class Canvas {
 public:
  void path(std::string_view role, std::string_view d, std::string_view paint);
  void rectangle(std::string_view role, const Box& box, std::string_view paint);
  void image(const Box& box, std::string_view png);

  /// One line, centred vertically on `at`, and cut short with "…" if it is wider than `room`.
  void text(std::string_view role, Point at, std::string_view text,
            const TextStyle& text_style = {}, double room = 1e9);

  void group(std::string_view role, const Canvas& content);
  void clipped(const Box& box, const Canvas& content);

  const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

}  // namespace ahat::detail::reports
