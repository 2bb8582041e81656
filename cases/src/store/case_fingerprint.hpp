#pragma once

#include <map>
#include <string>
#include <vector>

#include "case/parsed_case.hpp"
#include "store/case_archive.hpp"

namespace ahat::detail::cases {

/// Identifies the problem of a case, apart from its RunSchedule and its output. Each key has a
/// canonical text, in which defaults are filled in and different spellings agree. Checkpoints hold
/// these texts, so their form must never change.
class CaseFingerprint {
 public:
  /// Reads the input files for their checksums. Collective.
  explicit CaseFingerprint(const ParsedCase& spec);

  void save(CaseArchive& archive) const;

  /// "grid.points was [31], and is now [63]", for each key that differs from the saved one.
  std::vector<std::string> changes_since(CaseArchive& archive) const;

 private:
  std::map<std::string, std::string> values_;
};

}  // namespace ahat::detail::cases
