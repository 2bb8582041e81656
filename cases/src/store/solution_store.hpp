#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "store/case_archive.hpp"
#include "store/snapshot_file.hpp"
#include "store/version_1.hpp"

namespace ahat::detail::cases {

/// The snapshots of a run, from its first step to a finished solution.h5. All its calls are
/// collective.
///
/// They go into a data file that has the layout of the finished file from the start. So HDF5 never
/// has metadata to update, and a kill cannot tear it. Meanwhile solution.h5 is a view of the data
/// file, which is replaced by a rename and through which nobody can write. At the end, the data
/// file takes its place. ahat thus never writes into a file that a user may have open.
class SolutionStore {
 public:
  using Note = std::function<void(const std::string&)>;

  /// Touches no file yet. The run is expected to end with `capacity` snapshots, and any other
  /// number costs a copy of them.
  SolutionStore(const std::filesystem::path& folder, const SolutionLayout& layout,
                Provenance provenance, std::uint64_t capacity, Note note);

  std::uint64_t size() const { return size_; }

  /// The file that holds the snapshots now.
  const SnapshotFile& file() const { return file_; }

  void create();

  /// Saving first waits until the snapshots are on the disk. Loading changes no file.
  void serialize(CaseArchive& archive);

  /// After loading: reads all the snapshots that were saved, and throws InputError unless they are
  /// intact. Returns whether they stand in a finished solution.h5.
  bool verify();

  /// For a run that has taken no step, and so has saved nothing: whether a finished solution.h5
  /// holds just this snapshot.
  bool holds_only(const Snapshots& start);

  /// After verify(): prepares to append to them.
  void reopen();

  void append(const Snapshots& snapshots);

  /// Makes solution.h5 show all the snapshots so far.
  void publish();

  /// Makes solution.h5 a file that stands alone.
  void finish();

 private:
  const Ranks& ranks() const { return layout_.space().ranks(); }
  bool holds_saved_snapshots(const SnapshotFile& file);
  bool can_append_to_file() const;
  void rewrite(std::uint64_t capacity);
  void replace_solution(const std::filesystem::path& replacement) const;

  const SolutionLayout& layout_;
  Provenance provenance_;
  Note note_;
  SnapshotFile data_;
  SnapshotFile solution_;
  SnapshotFile file_;  ///< one of those two
  std::uint64_t capacity_;
  std::uint64_t size_ = 0;
  SnapshotChecksum checksum_;
  std::optional<Version1Solution> version_1_;
  bool needs_repair_ = false;  ///< whether solution.h5 is of version 1, and torn
};

}  // namespace ahat::detail::cases
