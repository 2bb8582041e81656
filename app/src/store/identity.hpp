#pragma once

#include <map>
#include <string>
#include <vector>

#include "case/case.hpp"
#include "store/record.hpp"

namespace ahat::app {

/// What a case poses, apart from its Course and output: the meaning of each key as text, with
/// defaults filled in and spellings made one. Checkpoints hold these texts, so they never change.
class Identity {
 public:
  /// Reads the input files for their checksums. Collective.
  explicit Identity(const Case& spec);

  void save(Record& record) const;

  /// "grid.points was [31], and is now [63]", for each key that differs from the saved one.
  std::vector<std::string> changes_since(Record& record) const;

 private:
  std::map<std::string, std::string> meanings_;
};

}  // namespace ahat::app
