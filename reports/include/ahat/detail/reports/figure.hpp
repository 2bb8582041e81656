#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

// What a figure shows, as plain data. All text is plain UTF-8, never markup; superscript digits,
// as in "10⁻⁶", are typeset as such.

namespace ahat::detail::reports {

enum class Scale { linear, log };

struct PlotAxis {
  std::string label{};
  Scale scale = Scale::linear;
  std::optional<double> lower{};  ///< from the data, unless given
  std::optional<double> upper{};
  std::vector<double> ticks{};  ///< round numbers, unless given
};

enum class Trace { line, markers, line_and_markers };
enum class Marker { circle, square, diamond, triangle, wedge, cross };
enum class Dash { solid, dashed, dotted, dash_dotted };

/// Points (x, y). A NaN leaves a gap. An infinite y, for a run that blew up, gets a star at the top
/// of the frame, and a y beyond the axis (0 on a log axis too) an arrowhead at the edge.
struct Series {
  std::string name{};  ///< series of one name share a style and a legend entry
  std::vector<double> x{};
  std::vector<double> y{};
  Trace trace = Trace::line_and_markers;
  std::optional<std::size_t> colour{};  ///< a place in the palette; these three default by order
  std::optional<Marker> marker{};
  std::optional<Dash> dash{};
  bool hollow = false;
  bool in_legend = true;  ///< a series without points can explain a colour or a marker instead
};

/// A triangle for y ∝ x^exponent on log–log axes, put where that series comes closest to it.
struct Slope {
  double exponent = 1;
  std::size_t series = 0;
};

/// Lines across the whole frame, with one legend entry if they have a name.
struct ReferenceLines {
  std::string name{};
  std::vector<double> at{};
};

/// Samples on a rectangle: x and y ascend, and values[j * x.size() + i] belongs to (x[i], y[j]).
struct GridData {
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> values{};

  double at(std::size_t i, std::size_t j) const { return values[j * x.size() + i]; }
};

/// The set where the field is at most `level`, filled and outlined. A NaN lies outside.
struct Region {
  std::string name{};
  GridData field{};
  double level = 1;
};

enum class Palette { sequential, diverging, cyclic };

/// The values at the two ends of a palette.
struct ColourScale {
  Palette palette = Palette::sequential;
  double lower = 0;
  double upper = 1;
};

/// A field in colours, with a colour bar. Values of both signs get a scale that is white at 0.
struct HeatMap {
  std::string label{};
  GridData field{};
  std::optional<ColourScale> scale{};    ///< from the field, unless given
  std::optional<GridData> brightness{};  ///< from 0 for black to 1, at the points of the field
};

/// One pair of axes.
struct Plot {
  std::string title{};
  PlotAxis x{};
  PlotAxis y{};
  std::vector<Series> series{};
  std::vector<Slope> slopes{};
  std::vector<ReferenceLines> verticals{};
  std::vector<ReferenceLines> horizontals{};
  std::optional<Region> region{};
  std::optional<HeatMap> heat_map{};
  bool equal_aspect = false;
};

/// Plots in rows, over one legend.
struct Figure {
  std::string name{};  ///< the stem of its files, if it has any, and unique in a report
  std::string caption{};
  std::vector<Plot> plots{};
  std::size_t columns = 0;           ///< 0 chooses by the number of plots
  std::string infinity = "blew up";  ///< what the legend calls an infinite value
};

/// The figure as an <svg> element, to stand in a page or as a file of its own. It has a white
/// background, so it reads the same on a dark page. Throws std::invalid_argument if sizes do not
/// match.
std::string to_svg(const Figure& figure);

struct DataFile {
  std::string name;
  std::string csv;
};

/// NAME.csv has a row for each point of a series or of a region's outline, and for each reference
/// line: the plot, the series, x and y. A heat map, as drawn, goes to NAME-field.csv (or
/// NAME-field-2.csv for the second plot, and so on), with x in the first row and y in the first
/// column.
std::vector<DataFile> data_files(const Figure& figure);

}  // namespace ahat::detail::reports
