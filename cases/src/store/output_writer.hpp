#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "store/diagnostics.hpp"
#include "store/rollback_record.hpp"
#include "store/solution_file.hpp"
#include "store/xdmf_file.hpp"

namespace ahat::detail::cases {

/// The files that grow with a run: solution.h5, solution.xdmf and diagnostics.csv. It writes in
/// batches of bounded size. All its calls are collective.
class OutputWriter {
 public:
  /// The run is to reach the time `end`, with about this many snapshots.
  struct Plan {
    Provenance provenance;
    double end = 0;
    std::uint64_t snapshots = 0;
  };

  /// Touches no file yet.
  OutputWriter(std::filesystem::path folder, const CaseDomain& space, Element element, Plan plan);

  void create();

  /// Saving first writes all that was added to the disk. Loading changes no file.
  void serialize(CaseArchive& archive);

  /// After loading: throws InputError unless solution.h5 is the one that was saved. If the run has
  /// written `nothing_since`, any change is the user's, and is refused too.
  void require_solution(bool nothing_since) const;

  /// Puts the files back as they were saved. If diagnostics.csv has been lost or edited, this
  /// starts it anew and returns false.
  bool restore();

  /// Stores the new case text in solution.h5. Call it only if a checkpoint will follow, since the
  /// next resume would otherwise take the change for the user's edit.
  void update_provenance();

  void add(double time, std::span<const double> state);
  void add(const Diagnostics& diagnostics);
  void flush();

  const SolutionFile& solution() const { return solution_; }

 private:
  bool is_first() const { return space_.ranks().is_first(); }
  void write_snapshots(std::span<const double> values);
  void start_diagnostics();
  void write_diagnostics();
  void start_xdmf();
  void list_in_xdmf(std::uint64_t snapshot, double time);

  std::filesystem::path folder_;
  const CaseDomain& space_;
  Element element_;
  Plan plan_;
  SolutionFile solution_;
  std::optional<XdmfFile> xdmf_;
  RollbackRecord solution_rollback_;
  RollbackRecord diagnostics_rollback_;
  std::uint64_t stored_ = 0;

  // What is still to be written.
  std::vector<double> times_;
  std::vector<double> values_;
  std::string lines_;
};

}  // namespace ahat::detail::cases
