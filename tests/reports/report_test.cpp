#include "ahat/detail/reports/report.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/numbers.hpp"

#include "app/scratch_folder.hpp"
#include "gallery.hpp"
#include "render/axis_scale.hpp"
#include "render/curves.hpp"
#include "render/heat_map.hpp"
#include "render/level_set.hpp"
#include "store/write_report.hpp"

namespace ahat::detail::reports {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

AxisScale scale_over(double least, double greatest, Scale scale = Scale::linear) {
  return {{"q", scale}, {scale, least, greatest}, 0};
}

std::vector<std::string> labels_of(const AxisScale& axis_scale, int most = 6) {
  std::vector<std::string> labels;
  for (const Tick& tick : axis_scale.ticks(most)) {
    if (!tick.label.empty()) labels.push_back(tick.label);
  }
  return labels;
}

TEST(AxisScale, PutsTicksAtRoundNumbers) {
  EXPECT_THAT(labels_of(scale_over(-0.3, 0.61)), ElementsAre("−0.2", "0", "0.2", "0.4", "0.6"));
  EXPECT_THAT(labels_of(scale_over(10, 160, Scale::log), 9), ElementsAre("10", "20", "50", "100"));
  EXPECT_THAT(labels_of(scale_over(19, 22, Scale::log)), ElementsAre("19", "20", "21", "22"));
  EXPECT_THAT(labels_of(scale_over(1e-13, 5, Scale::log), 4),
              ElementsAre("10⁻¹²", "10⁻⁸", "10⁻⁴", "10⁰"));
}

TEST(AxisScale, MovesAPowerOfTenAndAnOffsetIntoTheLabel) {
  const AxisScale drift = scale_over(-2e-16, 4e-16);
  EXPECT_EQ(drift.label(), "q / 10⁻¹⁶");
  EXPECT_THAT(labels_of(drift, 3), ElementsAre("−2", "0", "2", "4"));

  const double ulp = std::nextafter(8.0, 9.0) - 8;
  const AxisScale mass = scale_over(8, 8 + 2 * ulp);
  EXPECT_EQ(mass.label(), "(q − 8) / 10⁻¹⁵");
  EXPECT_DOUBLE_EQ(mass.fraction(8 + ulp), 0.5);
}

TEST(AxisScale, GivesAnyRangeAFewDistinctTicksWithinIt) {
  const std::vector<double> values{-1.7e308,  -3, -1e-300, 0, 5e-324, 1e-16,   0.3,
                                   0.1 + 0.2, 1,  1.001,   7, 1e5,    1e5 + 1, 1.7e308};
  for (const Scale scale : {Scale::linear, Scale::log}) {
    for (const double a : values) {
      for (const double b : values) {
        SCOPED_TRACE(testing::Message() << a << ' ' << b << (scale == Scale::log ? " log" : ""));
        Extent extent{scale};
        extent.include(a);
        extent.include(b);
        const AxisScale axis_scale({"q", scale}, extent, 0.05);
        const std::vector<std::string> labels = labels_of(axis_scale);
        EXPECT_THAT(labels, testing::SizeIs(testing::AllOf(testing::Ge(2), testing::Le(9))));
        EXPECT_EQ(std::ranges::adjacent_find(labels), labels.end());
        for (const Tick& tick : axis_scale.ticks(6)) EXPECT_NEAR(tick.fraction, 0.5, 0.50001);
        if (scale == Scale::linear || a > 0) {
          EXPECT_NEAR(axis_scale.fraction(a), 0.5, 0.5);
        }
      }
    }
  }
}

TEST(TypesetNumber, ReadsAsInPrint) {
  EXPECT_EQ(typeset_number(-0.25), "−0.25");
  EXPECT_EQ(typeset_number(1726.4), "1730");
  EXPECT_EQ(typeset_number(2.05e6), "2.05×10⁶");
  EXPECT_EQ(typeset_number(9.9996e-13), "10⁻¹²");
  EXPECT_EQ(typeset_number(-0.0), "0");
  EXPECT_EQ(typeset_number(-HUGE_VAL), "−∞");
}

TEST(Thin, KeepsTheEndsAndEveryPeak) {
  std::vector<Point> line(100'000);
  for (std::size_t k = 0; k < line.size(); ++k) {
    line[k] = {static_cast<double>(k) / 1000, std::sin(static_cast<double>(k))};
  }
  line[31'415].y = 50;
  line[31'416].y = -70;
  const std::vector<Point> kept = thin(line);
  EXPECT_LE(kept.size(), 400);
  EXPECT_EQ(std::ranges::max(kept, {}, &Point::y).y, 50);
  EXPECT_EQ(std::ranges::min(kept, {}, &Point::y).y, -70);
  EXPECT_EQ(kept.front().x, line.front().x);
  EXPECT_EQ(kept.back().x, line.back().x);
  EXPECT_TRUE(std::ranges::is_sorted(kept, {}, &Point::x));
}

/// A hole's loop runs the other way round, and so counts against the rest.
double area_of(const Region& region) {
  double twice = 0;
  for (const std::vector<Point>& loop : outline(region)) {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      const Point& next = loop[(k + 1) % loop.size()];
      twice += loop[k].x * next.y - next.x * loop[k].y;
    }
  }
  return std::abs(twice) / 2;
}

TEST(Outline, EnclosesTheLevelSet) {
  EXPECT_NEAR(area_of(*gallery::ring().plots[0].region), std::numbers::pi * (1 - 1.0 / 9), 0.01);

  const std::vector<double> side = gallery::spaced(-1, 1, 10);
  const auto region = [&](auto f) { return Region{"", gallery::sampled(side, side, f)}; };
  EXPECT_NEAR(area_of(region([](double x, double) { return 1 + x; })), 2, 1e-12);
  EXPECT_NEAR(area_of(region([](double, double) { return 1; })), 4, 1e-12);
  EXPECT_NEAR(area_of(region([](double x, double) { return x < 0 ? 0 : HUGE_VAL; })), 2, 1e-12);
  EXPECT_THAT(outline(region([](double, double) { return NAN; })), testing::IsEmpty());
}

TEST(Rasterise, KeepsASpikeAndEvensOutTheRows) {
  GridData field = gallery::sampled(gallery::spaced(0, 1, 10'000), {0, 1, 4},
                                    [](double, double y) { return y; });
  field.values[7'777] = -9;
  const GridData raster = rasterise(field);
  EXPECT_LE(raster.x.size(), 480);
  EXPECT_THAT(raster.y, ElementsAre(0, 1, 2, 3, 4));
  EXPECT_EQ(std::ranges::count(raster.values, -9), 1);
  EXPECT_EQ(raster.at(0, 2), 1);
  EXPECT_EQ(raster.at(0, 3), 4);
}

TEST(Svg, HoldsNoNonNumberWhateverTheData) {
  const std::vector<double> odd{NAN, HUGE_VAL, -HUGE_VAL, 0, -1, 5e-324, 1.7e308, -1.7e308};
  Figure figure;
  for (const Scale scale : {Scale::linear, Scale::log}) {
    for (const double value : odd) {
      figure.plots.push_back(
          {.x = {"x", scale},
           .y = {"y", scale},
           .series = {{"a", odd, std::vector(odd.size(), value)}, {"b", {1, 2}, {1, value}}, {"c"}},
           .slopes = {{2, 0}, {0, 1}, {2, 2}},
           .verticals = {{"v", odd}}});
    }
  }
  figure.plots.push_back({.heat_map = HeatMap{"u", {{0, 1, 2, 3}, {0, 1}, odd}}});
  figure.plots.push_back({.heat_map = HeatMap{"u", {{0}, {0}, {0}}}});
  figure.plots.push_back({.region = Region{}, .heat_map = HeatMap{}, .equal_aspect = true});
  EXPECT_THAT(to_svg(figure), Not(testing::ContainsRegex("[ \",M-](nan|inf)[ \",MZa]")));
}

TEST(Svg, RefusesASeriesThatLacksAValue) {
  EXPECT_THROW(to_svg({.plots = {{.series = {{"a", {1, 2}, {1}}}}}}), std::invalid_argument);
}

TEST(Escape, LeavesOnlyWhatXmlAllows) {
  EXPECT_EQ(escape_markup("<a b='\"'>&Â𝟙"), "&lt;a b=&#39;&quot;&#39;&gt;&amp;Â𝟙");
  EXPECT_EQ(escape_markup("caf\xe9\x1b\xed\xa0\x80!\xc3"), "caf�����!�");
}

TEST(Escape, KeepsACellOfCsvAsText) {
  EXPECT_EQ(escape_csv("1/4,1/3"), "\"1/4,1/3\"");
  EXPECT_EQ(escape_csv("say \"u\""), "\"say \"\"u\"\"\"");
  EXPECT_EQ(escape_csv("=1+1"), "'=1+1");
  EXPECT_EQ(escape_csv(" @a;b"), "\"' @a;b\"");
  EXPECT_EQ(escape_csv("-1/2,3/2"), "\"'-1/2,3/2\"");
  EXPECT_EQ(escape_csv("-1.5e-3"), "-1.5e-3");
}

TEST(Table, AlignsItsColumnsAsMarkdown) {
  EXPECT_EQ(to_markdown({{"notion", "error"}, {{"Â", "1.5e-03"}, {"I", "2"}, {"AS"}}}),
            "| notion |   error |\n"
            "| ------ | ------: |\n"
            "| Â      | 1.5e-03 |\n"
            "| I      |       2 |\n"
            "| AS     |         |\n");
}

TEST(Report, WritesEveryNumberBesideThePage) {
  const ScratchFolder folder;
  Report report("title");
  report.figure({"data", "", {{"a, b", {"h"}, {"error"}, {{"s", {0.1, 2}, {1.0 / 3, HUGE_VAL}}}}}});
  report.figure(
      {"picture",
       "",
       {{.x = {"x"}, .y = {"t"}, .heat_map = HeatMap{"u", {{0, 1}, {5, 6}, {1, 2, 3, 4}}}}}});
  report.table({.header = {"steps"}, .rows = {{"20"}}, .name = "runs"});
  EXPECT_EQ(cases::write_report(report, folder.path()), folder.path() / "report.html");

  EXPECT_EQ(folder.read("data.csv"),
            "plot,series,h,error\n\"a, b\",s,0.1,0.3333333333333333\n\"a, b\",s,2,inf\n");
  EXPECT_EQ(folder.read("picture-field.csv"), "t \\ x,0,1\n5,1,2\n6,3,4\n");
  EXPECT_EQ(folder.read("runs.csv"), "steps\n20\n");
  EXPECT_THAT(folder.read("report.html"), StartsWith("<!DOCTYPE html>"));
  EXPECT_THAT(folder.read("report.html"), HasSubstr("href=\"data.csv\""));
}

TEST(Report, RefusesDataThatWouldOverwriteOtherFiles) {
  Report report("title");
  report.table({.name = "runs"});
  EXPECT_THROW(report.table({.name = "runs"}), std::invalid_argument);
  EXPECT_THROW(report.table({.name = "../runs"}), std::invalid_argument);
}

}  // namespace
}  // namespace ahat::detail::reports
