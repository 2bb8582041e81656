#include "ahat/detail/reports/report.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/reports/figure.hpp"

namespace ahat::detail::reports {
namespace {

constexpr std::string_view style = R"(
body { max-width: 840px; margin: 2.5rem auto 4rem; padding: 0 1rem; color: #222; background: #fff;
       font: 16px/1.5 Charter, "Bitstream Charter", Cambria, Georgia, serif;
       overflow-wrap: break-word; }
h1, h2, table, figcaption, .notice, footer { font-family: Helvetica, Arial, sans-serif; }
h1 { font-size: 1.6rem; line-height: 1.25; }
h2 { font-size: 1.15rem; margin-top: 2.4rem; padding-bottom: .2rem; border-bottom: 1px solid #ddd; }
a { color: #0072b2; }
pre { padding: .7rem .9rem; background: #f5f6f7; font-size: .8rem; white-space: pre-wrap; }
figure { margin: 1.6rem 0; break-inside: avoid; }
svg.figure { display: block; margin: auto; max-width: 100%; height: auto; }
figcaption, caption, footer { font-size: .82rem; color: #444; text-align: left; }
.table { margin: 1.4rem 0; overflow-x: auto; }
table { border-collapse: collapse; min-width: 50%; margin: auto; font-size: .82rem;
        font-variant-numeric: tabular-nums; }
caption { padding-bottom: .4rem; }
thead, tbody { border-top: 1.5px solid #222; }
tbody { border-bottom: 1.5px solid #222; }
thead + tbody { border-top-width: 1px; }
th, td { padding: .2rem .6rem; text-align: left; vertical-align: top; }
tbody tr:nth-child(even) { background: #f7f8f9; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.notice { margin: 1rem 0; padding: .6rem .9rem; border-left: 4px solid; font-size: .85rem;
          white-space: pre-wrap; }
.note { border-color: #0072b2; background: #eef5fa; }
.success { border-color: #009e73; background: #ecf8f4; }
.warning { border-color: #e69f00; background: #fdf6e5; }
.failure { border-color: #d55e00; background: #fcf0e8; }
footer { margin-top: 3rem; }
)";

}  // namespace

Report::Report(std::string_view title) : title_(escape_markup(title)) {}

void Report::heading(std::string_view text) { body_ += "<h2>" + escape_markup(text) + "</h2>\n"; }

void Report::paragraph(std::string_view text) { body_ += "<p>" + escape_markup(text) + "</p>\n"; }

void Report::preformatted(std::string_view text) {
  body_ += "<pre>\n" + escape_markup(text) + "</pre>\n";
}

void Report::notice(Severity severity, std::string_view text) {
  constexpr std::array classes{"note", "success", "warning", "failure"};
  body_ += fmt::format("<div class=\"notice {}\">{}</div>\n",
                       classes.at(static_cast<std::size_t>(severity)), escape_markup(text));
}

void Report::table(const Table& table) {
  body_ += "<div class=\"table\">" + to_html(table) + "</div>\n";
  if (!table.name.empty()) attach({table.name + ".csv", to_csv(table)});
}

void Report::figure(const Figure& figure) {
  const std::string svg = to_svg(figure);
  std::string links;
  for (DataFile& file : data_files(figure)) {
    links += (links.empty() ? " Data: " : ", ") + attach(std::move(file));
  }
  body_ += fmt::format(
      "<figure id=\"{}\">\n{}<figcaption><b>Figure {}.</b> {}{}</figcaption>\n</figure>\n",
      escape_markup(figure.name), svg, ++figures_, escape_markup(figure.caption), links);
}

std::string Report::attach(DataFile file) {
  const auto same_name = [&](const DataFile& other) { return other.name == file.name; };
  if (file.name.starts_with('.') || file.name.find_first_of("/:#?%") != std::string::npos ||
      std::ranges::any_of(files_, same_name)) {
    throw std::invalid_argument("'" + file.name + "' is no plain and new name for a report's data");
  }
  files_.push_back(std::move(file));
  return fmt::format("<a href=\"{0}\">{0}</a>", escape_markup(files_.back().name));
}

std::string Report::html() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}<footer>Written by ahat {3}</footer>
</body>
</html>
)",
                     title_, style, body_, AHAT_VERSION);
}

}  // namespace ahat::detail::reports
