#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "ahat/detail/ranks.hpp"

#include "case/setting.hpp"
#include "store/raw_file.hpp"

namespace ahat::detail::cases {

/// The folder of a run, which no other run can use meanwhile. All its calls are collective.
class RunFolder {
 public:
  /// The files of a run, in the order in which they are removed. Each kind needs those after it.
  enum class Kind {
    results,     ///< what a run writes as it ends
    snapshots,   ///< what it writes as it goes
    checkpoint,  ///< what it writes first
  };

  /// Makes the folder if need be. Throws InputError if another run is at work in it.
  RunFolder(std::filesystem::path path, const Ranks& ranks);
  ~RunFolder();

  const std::filesystem::path& path() const { return path_; }
  bool has(const std::string& name) const;

  /// The name of some file that a run has left, if there is any.
  std::optional<std::string> any_output() const;

  /// Removes the files of this kind and of those before it, and any temporary files that a killed
  /// run has left.
  void clear(Kind last) const;

 private:
  std::filesystem::path path_;
  const Ranks& ranks_;
  std::optional<RawFile> lock_;
};

/// Throws InputError if a run into this folder would replace one of its own input files.
void require_inputs_spared(const Settings& settings, const std::filesystem::path& folder);

}  // namespace ahat::detail::cases
