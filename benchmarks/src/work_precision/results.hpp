#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>
#include <vector>

#include "ahat/detail/reports/figure.hpp"
#include "ahat/detail/reports/table.hpp"

#include "layers.hpp"
#include "work_precision/race.hpp"

namespace ahat::benchmarks {

/// Adds three cells: the peer's setting, its time, and that over ours. Either may be null.
void append_peer(const Entrant* peer, const Entrant* ours, std::vector<std::string>& row);

/// The workload, the error, ahat's time, and the cells of the best peer in each role.
std::vector<std::string> ratio_row(const Race& race, const Target& target,
                                   std::initializer_list<Role> roles);

/// The best peer's time over ahat's, for each workload, error and class of peer.
reports::Table ratio_table(const std::vector<Race>& races);

struct Results {
  std::string title;
  int repeats;
  std::vector<Race> races{};
  std::vector<reports::Figure> diagrams{};  ///< none, or one for each race
  std::vector<reports::Table> tables{};
  std::string remark{};
};

/// Prints the tables, and writes a report that also lists every run. Returns false if ahat has no
/// run that meets one of the errors.
bool publish(const Results& results, const std::filesystem::path& out);

}  // namespace ahat::benchmarks
