#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ahat/detail/ranks.hpp"
#include "ahat/run.hpp"

namespace ahat::detail::cases {

/// Calls those of the user's callbacks that are given.
class Notifier {
 public:
  explicit Notifier(RunOptions options) : options_(std::move(options)) {}

  void progress(std::string_view task, double fraction) const {
    if (options_.progress) options_.progress(task, fraction);
  }

  void note(const std::string& message) const {
    if (options_.note) options_.note(message);
  }

  void stoppable(bool is_stoppable) const {
    if (options_.stoppable) options_.stoppable(is_stoppable);
  }

  /// Passes on the warnings that are new.
  void warn(std::span<const std::string> warnings) {
    for (const std::string& warning : warnings) {
      if (std::ranges::count(warned_, warning) > 0) continue;
      warned_.push_back(warning);
      if (options_.warning) options_.warning(warning);
    }
  }

  /// Who has asked for a stop on any rank. Collective: all get the answer of the last such rank.
  std::optional<std::string> stop_request(const Ranks& ranks) const {
    const auto own = options_.stop_request ? options_.stop_request() : std::nullopt;
    const double sender = ranks.largest(own ? ranks.rank() : -1);
    if (sender < 0) return std::nullopt;
    std::vector<double> bytes;
    if (sender == ranks.rank()) bytes.assign(own->begin(), own->end());
    bytes.resize(static_cast<std::size_t>(ranks.largest(static_cast<double>(bytes.size()))),
                 std::numeric_limits<char>::lowest());
    ranks.keep_largest(bytes);
    return std::string(bytes.begin(), bytes.end());
  }

 private:
  RunOptions options_;
  std::vector<std::string> warned_;
};

}  // namespace ahat::detail::cases
