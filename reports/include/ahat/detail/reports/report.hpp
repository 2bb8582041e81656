#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ahat/detail/reports/animation.hpp"
#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/table.hpp"

namespace ahat::detail::reports {

enum class Severity { note, success, warning, failure };

/// One HTML page that needs no network, built from the top down. All text is plain, never markup.
class Report {
 public:
  explicit Report(std::string_view title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void equation(std::string_view text);
  void preformatted(std::string_view text);

  /// A box that stands out, and keeps its line breaks.
  void notice(Severity severity, std::string_view text);

  void table(const Table& table);
  void figure(const Figure& figure);

  /// A picture with a time slider, or still pictures where scripts are off. A page takes only one.
  void animation(const Animation& animation);

  /// Links to the CSV files of a figure that is not drawn.
  void data(std::string_view description, const Figure& figure);

  std::string html() const;

  /// The CSV files of the named figures and tables, which belong beside the page.
  const std::vector<DataFile>& files() const { return files_; }

 private:
  /// The content and the caption are markup.
  void add_figure(std::string_view id, std::string_view content, std::string_view caption);

  /// Keeps the figure's files for files(), and returns a sentence with links to them.
  std::string attach_data(const Figure& figure);

  /// Keeps the file for files(), and returns a link to it.
  std::string attach(DataFile file);

  std::string title_;
  std::string body_;
  std::vector<DataFile> files_;
  int figures_ = 0;
};

}  // namespace ahat::detail::reports
