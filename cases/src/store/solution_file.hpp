#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "case/case_domain.hpp"
#include "store/hdf5_file.hpp"
#include "store/provenance.hpp"
#include "store/rollback_record.hpp"

namespace ahat::detail::cases {

/// The dataset that shows a complex /u as reals.
inline constexpr const char* parts_name = "xdmf_parts";

/// solution.h5. It is open only within a call, so between calls anyone can read it.
class SolutionFile {
 public:
  SolutionFile(std::filesystem::path path, const CaseDomain& space, Element element);

  const std::filesystem::path& path() const { return path_; }

  /// How many snapshots are best written or read at once.
  std::uint64_t batch() const;

  // Only the first rank calls these three.

  /// `expected` snapshots guide the size of chunks.
  void create(const Provenance& provenance, std::uint64_t expected);
  void describe(const Provenance& provenance);
  RollbackRecord rollback_record();

  /// Adds snapshots after the first `count`, each with this rank's rows. Collective.
  void append(std::uint64_t count, std::span<const double> times, std::span<const double> values);

  /// Goes through the times in order, and hands this rank's rows to `take` where `wants` says so.
  void replay(const std::function<bool(double)>& wants,
              const std::function<void(double, std::span<const double>)>& take) const;

 private:
  Slab slab_of(std::uint64_t first, std::uint64_t count) const;
  void find_new_chunks(const Hdf5File& file, const std::string& name);

  std::filesystem::path path_;
  const CaseDomain& space_;
  Element element_;
  std::map<std::string, std::vector<ByteRange>> chunks_;  ///< of each dataset, as far as found
};

}  // namespace ahat::detail::cases
