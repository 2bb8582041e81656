#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <utility>

#include "store/solution_layout.hpp"

namespace ahat::detail::cases {

/// Some consecutive snapshots.
struct Snapshots {
  std::span<const double> times;
  std::span<const double> states;       ///< this rank's part of each
  std::span<const double> observables;  ///< those of one snapshot after those of another
};

/// The CRC-32 of a run's snapshots, which does not depend on how the ranks divide them.
struct SnapshotChecksum {
  std::uint32_t all = 0;   ///< of each time, its observables and its state, in their order
  std::uint32_t last = 0;  ///< of the last state alone

  /// Collective.
  void add(const SolutionLayout& layout, const Snapshots& snapshots);
};

/// The snapshots in a file that has a SolutionLayout. The file is open only within a call.
class SnapshotFile {
 public:
  using Batch = std::function<void(const Snapshots&)>;

  SnapshotFile(std::filesystem::path path, const SolutionLayout& layout)
      : path_(std::move(path)), layout_(&layout) {}

  const std::filesystem::path& path() const { return path_; }

  /// How many snapshots are best written or read at once.
  std::uint64_t batch() const;

  /// Stores snapshots from number `first` on, in a file from SolutionLayout::create(). Collective.
  void write(std::uint64_t first, const Snapshots& snapshots) const;

  /// Reads the snapshots from `first` up to `end`. `wants` sees the times of each batch, and says
  /// whether `take` is to get it.
  void read(std::uint64_t first, std::uint64_t end,
            const std::function<bool(std::span<const double> times)>& wants,
            const Batch& take) const;

 private:
  Slab slab_of(std::uint64_t first, std::uint64_t count) const;

  std::filesystem::path path_;
  const SolutionLayout* layout_;
};

}  // namespace ahat::detail::cases
