// Loads a report in headless Chromium, and checks its plots as they are rendered.

#include <cstdlib>
#include <stdexcept>
#include <string>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "app/scratch_folder.hpp"
#include "formats/read_file.hpp"
#include "gallery.hpp"

namespace ahat::detail::reports {
namespace {

using Json = nlohmann::json;

std::string percent_decoded(const std::string& text) {
  std::string decoded;
  for (std::size_t k = 0; k < text.size(); k += text[k] == '%' ? 3 : 1) {
    decoded +=
        text[k] == '%' ? static_cast<char>(std::stoi(text.substr(k + 1, 2), nullptr, 16)) : text[k];
  }
  return decoded;
}

/// What measure.js finds. The browser is $AHAT_BROWSER, or else `chromium` on the path.
Json render(const Report& report) {
  const ScratchFolder folder;
  const std::string script = cases::read_text_file(AHAT_SOURCE_DIR "/tests/reports/measure.js");
  folder.write("page.html", report.html() + "<script>" + script + "</script>");
  const std::string command = fmt::format(
      "cd '{}' && \"${{AHAT_BROWSER:-chromium}}\" --headless --disable-gpu --disable-quic "
      "--no-first-run --disable-background-networking --disable-component-update --disable-sync "
      "--user-data-dir=profile --window-size=1000,800 --virtual-time-budget=10000 {} "
      "--dump-dom \"file://$PWD/page.html\" >dom 2>log",
      folder.path().string(), geteuid() == 0 ? "--no-sandbox" : "");
  if (std::system(command.c_str()) != 0) throw std::runtime_error(folder.read("log"));
  const std::string dom = folder.read("dom");
  const std::size_t start = dom.find(' ', dom.rfind("FINDINGS")) + 1;
  return Json::parse(percent_decoded(dom.substr(start, dom.find(' ', start) - start)));
}

double at(const Json& object, const char* key) { return object.at(key); }

void expect_text_stays_text(const Json& page) {
  EXPECT_EQ(page["scripts"], 1) << "only the measuring script";
  EXPECT_EQ(page["requests"], 0);
  const std::string& text = gallery::markup_like;
  EXPECT_EQ(page["texts"], Json({text, text, text, text, text, text, "gauss:2"}));
  EXPECT_EQ(page["awkward"]["legend"], Json({text}));
}

void expect_orders(const Json& figure) {
  EXPECT_EQ(figure["looks"], 12);
  EXPECT_EQ(figure["legend"].size(), 15) << "the series, the rule, and two kinds of flag";
  const Json& plot = figure["plots"][0];
  EXPECT_EQ(plot["labels"], Json({"steps", "error", "4"}));

  // Order 4 starts at (10, 0.0256) and falls by a factor 16⁴ as the steps grow 16 times.
  const Json& line = plot["lines"][3];
  const double decade = (at(plot["yTicks"], "10−14") - at(plot["yTicks"], "10−2")) / 12;
  EXPECT_NEAR(at(line, "left"), at(plot["xTicks"], "10"), 1);
  EXPECT_NEAR(at(line, "top"), at(plot["frame"], "top") - std::log10(0.0256) * decade, 1);
  EXPECT_NEAR(at(line, "height"), 4 * std::log10(16) * decade, 1);
  EXPECT_NEAR(at(plot["slopes"][0], "height") / at(plot["slopes"][0], "width"),
              at(line, "height") / at(line, "width"), 0.02);

  EXPECT_EQ(plot["pieces"][0], 2) << "a gap where the run blew up";
  ASSERT_EQ(plot["stars"].size(), 2);
  EXPECT_GT(at(plot["stars"][1], "top"), at(plot["stars"][0], "top") + 5) << "both show";
  EXPECT_NEAR(at(plot["arrowheads"][0], "top"), at(plot["frame"], "top"), 4);
}

void expect_round_ring(const Json& plot) {
  const Json& disc = plot["regions"][0];
  EXPECT_NEAR(at(disc, "width"), at(disc, "height"), 1);
  EXPECT_NEAR(at(disc, "left"), at(plot["xTicks"], "−2.0"), 1);
  EXPECT_NEAR(at(disc, "right"), at(plot["xTicks"], "0"), 1);
}

void expect_upright_picture(const Json& plot) {
  // sin x cos y on (0, 6) × (0, 6) is 0 on the left, and negative in both corners on the right.
  const Json white{247, 247, 247};
  EXPECT_EQ(plot["corners"][0], white);
  EXPECT_EQ(plot["corners"][2], white);
  EXPECT_GT(plot["corners"][1][2], plot["corners"][1][0]) << "more blue than red";
  EXPECT_LT(plot["corners"][3][0], plot["corners"][1][0]) << "deeper at y = 0, at the bottom";
}

void expect_peak_and_gap(const Json& plot) {
  EXPECT_EQ(plot["pieces"], Json({2}));
  const double unit = (at(plot["yTicks"], "2") - at(plot["yTicks"], "8")) / 6;
  EXPECT_NEAR(at(plot["lines"][0], "height"), 8 * unit, 1) << "one point in 20,000 reaches 9";
}

TEST(Browser, ShowsTheReportAsItsDataSay) {
  const Json page = render(gallery::report());
  ASSERT_FALSE(page.contains("error")) << page;
  expect_text_stays_text(page);
  for (const char* name : {"orders", "ring", "fields", "awkward"}) {
    EXPECT_EQ(page.at(name)["collisions"], Json::array()) << name;
  }
  expect_orders(page["orders"]);
  expect_round_ring(page["ring"]["plots"][0]);
  expect_upright_picture(page["fields"]["plots"][1]);
  expect_peak_and_gap(page["awkward"]["plots"][4]);
}

}  // namespace
}  // namespace ahat::detail::reports
