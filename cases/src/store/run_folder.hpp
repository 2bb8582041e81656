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
  enum class Kind {
    results,  ///< the files that a run writes as it ends
    all,
  };

  /// Makes the folder if need be. Throws InputError if another run is at work in it.
  RunFolder(std::filesystem::path path, const Ranks& ranks);
  ~RunFolder();

  const std::filesystem::path& path() const { return path_; }
  bool has(const std::string& name) const;

  /// The name of some file that a run has left, if there is any.
  std::optional<std::string> any_output() const;

  /// Removes these files, and any temporary ones that a killed run has left.
  void clear(Kind kind) const;

 private:
  std::filesystem::path path_;
  const Ranks& ranks_;
  std::optional<RawFile> lock_;
};

/// Throws InputError if a run into this folder would replace one of its own input files.
void require_inputs_spared(const Settings& settings, const std::filesystem::path& folder);

/// Throws InputError for the folder of a run, whose report another command would replace.
void require_no_run_in(const std::filesystem::path& folder);

}  // namespace ahat::detail::cases
