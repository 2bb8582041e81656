#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "report/figure.hpp"
#include "report/figure_data.hpp"
#include "report/table.hpp"

namespace ahat::app {

enum class Tone { note, success, warning, failure };

/// One HTML page that needs no network, built from the top down. All text is plain, never markup.
class Report {
 public:
  explicit Report(std::string_view title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void preformatted(std::string_view text);

  /// A box that stands out, and keeps its line breaks.
  void notice(Tone tone, std::string_view text);

  void table(const Table& table);
  void figure(const Figure& figure);

  std::string html() const;

  /// Writes report.html, and beside it the CSV files of the figures and the named tables.
  /// Returns the page's path.
  std::filesystem::path write(const std::filesystem::path& folder) const;

 private:
  /// Keeps the file for write(), and returns a link to it.
  std::string attach(DataFile file);

  std::string title_;
  std::string body_;
  std::vector<DataFile> files_;
  int figures_ = 0;
};

/// Writes FOLDER/NAME.svg, for a page of the manual.
void write_svg(const Figure& figure, const std::filesystem::path& folder);

}  // namespace ahat::app
