#include "ahat/detail/reports/report.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/reports/escape.hpp"
#include "ahat/detail/reports/figure.hpp"

#include "page_sources.hpp"
#include "render/viewer.hpp"

namespace ahat::detail::reports {
Report::Report(std::string_view title) : title_(escape_markup(title)) {}

void Report::heading(std::string_view text) { body_ += "<h2>" + escape_markup(text) + "</h2>\n"; }

void Report::paragraph(std::string_view text) { body_ += "<p>" + escape_markup(text) + "</p>\n"; }

void Report::equation(std::string_view text) {
  body_ += "<p class=\"equation\">" + escape_markup(text) + "</p>\n";
}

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
  add_figure(figure.name, svg,
             escape_markup(figure.caption) + (figure.name.empty() ? "" : attach_data(figure)));
}

void Report::animation(const Animation& animation) {
  add_figure("animation", viewer_html(animation), escape_markup(animation.caption));
}

void Report::data(std::string_view description, const Figure& figure) {
  const std::string links = attach_data(figure);
  body_ += "<p class=\"data\">" + escape_markup(description) + links + "</p>\n";
}

void Report::add_figure(std::string_view id, std::string_view content, std::string_view caption) {
  body_ += id.empty() ? "<figure>\n" : "<figure id=\"" + escape_markup(id) + "\">\n";
  body_ += content;
  body_ += fmt::format("<figcaption><b>Figure {}.</b> {}</figcaption>\n</figure>\n", ++figures_,
                       caption);
}

std::string Report::attach_data(const Figure& figure) {
  std::string links;
  for (DataFile& file : data_files(figure)) {
    links += (links.empty() ? " Data: " : ", ") + attach(std::move(file));
  }
  return links;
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
                     title_, page_source::report_css, body_, AHAT_VERSION);
}

}  // namespace ahat::detail::reports
