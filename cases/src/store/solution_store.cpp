#include "store/solution_store.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "store/atomic_file.hpp"
#include "store/file_names.hpp"

namespace ahat::detail::cases {
namespace {

namespace fs = std::filesystem;

bool every_batch(std::span<const double> /*times*/) { return true; }

/// Whether somebody has added to the file, or has it open for writing and so may yet.
bool is_being_edited(const fs::path& path, const SolutionLayout& layout) {
  if (!fs::exists(path)) return false;
  if (RawFile(path, Access::read).is_locked_for_writing()) return true;
  try {
    return layout.has_additions(Hdf5File(path, Access::read));
  } catch (const std::runtime_error&) {  // Nothing in it can be read, so nothing can be lost.
    return false;
  }
}

fs::path unused_name(const fs::path& folder) {
  for (int k = 1;; ++k) {
    fs::path path = folder / fmt::format("solution-edited-{}.h5", k);
    if (!fs::exists(path)) return path;
  }
}

}  // namespace

SolutionStore::SolutionStore(const fs::path& folder, const SolutionLayout& layout,
                             Provenance provenance, std::uint64_t capacity, Note note)
    : layout_(layout),
      provenance_(std::move(provenance)),
      note_(std::move(note)),
      data_(folder / file_name::solution_data, layout),
      solution_(folder / file_name::solution, layout),
      file_(data_),
      capacity_(capacity) {}

void SolutionStore::create() {
  size_ = 0;
  checksum_ = {};
  rewrite(capacity_);
}

void SolutionStore::serialize(CaseArchive& archive) {
  if (!archive.loading() && ranks().is_first()) RawFile(file_.path(), Access::update).sync();
  archive.integer("solution_snapshots", size_);
  archive.integer("solution_crc32", checksum_.all);
  if (archive.version() == 1) version_1_.emplace(archive);
}

bool SolutionStore::verify() {
  for (const SnapshotFile& file : {data_, solution_}) {
    if (!holds_saved_snapshots(file)) continue;
    file_ = file;
    return file.path() == solution_.path();
  }
  needs_repair_ =
      version_1_ && ranks().any(ranks().is_first() && version_1_->can_repair(solution_.path()));
  if (needs_repair_) return false;
  const bool has_data = ranks().any(fs::exists(data_.path()));
  throw InputError(fmt::format(
      "cannot resume: {} is missing or damaged, or is not the file that the run wrote; put that "
      "back, or start anew with --force",
      (has_data ? data_ : solution_).path().string()));
}

bool SolutionStore::holds_only(const Snapshots& start) {
  size_ = 1;
  checksum_.add(layout_, start);
  if (!holds_saved_snapshots(solution_)) return false;
  file_ = solution_;
  return true;
}

/// A rank that cannot read a batch goes on with the others, which would otherwise wait for it.
bool SolutionStore::holds_saved_snapshots(const SnapshotFile& file) {
  SnapshotChecksum found;
  for (std::uint64_t first = 0; first == 0 || first < size_; first += file.batch()) {
    std::vector<double> times;
    std::vector<double> states;
    std::vector<double> observables;
    bool readable = true;
    try {
      file.read(first, std::min(first + file.batch(), size_), every_batch,
                [&](const Snapshots& batch) {
                  times.assign(batch.times.begin(), batch.times.end());
                  states.assign(batch.states.begin(), batch.states.end());
                  observables.assign(batch.observables.begin(), batch.observables.end());
                });
    } catch (const std::runtime_error&) {
      readable = false;
    }
    if (ranks().any(!readable)) return false;
    if (!times.empty()) found.add(layout_, {times, states, observables});
  }
  const bool matches =
      version_1_ ? size_ == 0 || version_1_->ends_with(found.last, layout_.snapshot_bytes())
                 : found.all == checksum_.all;
  if (matches) checksum_ = found;
  return matches;
}

void SolutionStore::reopen() {
  if (needs_repair_) {
    const AtomicFile repaired(solution_.path(), ranks());  // It is never committed.
    if (ranks().is_first()) version_1_->repair(solution_.path(), repaired.path());
    ranks().barrier();
    file_ = {repaired.path(), layout_};
    if (!holds_saved_snapshots(file_)) {
      throw InputError(
          fmt::format("cannot resume: {} is damaged beyond repair", solution_.path().string()));
    }
    rewrite(capacity_);
  } else if (!can_append_to_file()) {
    rewrite(capacity_);
  }
}

/// The metadata of the data file never change, so a new case text needs a new file too.
bool SolutionStore::can_append_to_file() const {
  if (file_.path() != data_.path()) return false;
  const Hdf5File file(file_.path(), Access::read);
  return file.shape_of("t") == ArrayShape{capacity_} &&
         file.text("case") == provenance_.case_text && file.text("ahat_version") == AHAT_VERSION;
}

/// Makes a new data file, with the snapshots so far.
void SolutionStore::rewrite(std::uint64_t capacity) {
  capacity_ = std::max(capacity, size_);
  AtomicFile target(data_.path(), ranks());
  if (ranks().is_first()) layout_.create(target.path(), capacity_, provenance_);
  ranks().barrier();
  std::uint64_t copied = 0;
  const auto copy = [&](const Snapshots& batch) {
    SnapshotFile(target.path(), layout_).write(copied, batch);
    copied += batch.times.size();
  };
  if (size_ > 0) file_.read(0, size_, every_batch, copy);
  target.commit();
  file_ = data_;
}

void SolutionStore::append(const Snapshots& snapshots) {
  const std::uint64_t size = size_ + snapshots.times.size();
  if (size > capacity_) rewrite(size);
  file_.write(size_, snapshots);
  checksum_.add(layout_, snapshots);
  size_ = size;
}

/// The view can be made again at any time, so it need not be on the disk.
void SolutionStore::publish() {
  if (ranks().is_first()) {
    const AtomicFile view(solution_.path(), Ranks::alone());
    layout_.create_view(view.path(), data_.path(), size_, provenance_);
    replace_solution(view.path());
  }
  ranks().barrier();
}

void SolutionStore::finish() {
  if (size_ != capacity_) rewrite(size_);
  if (ranks().is_first()) {
    RawFile(data_.path(), Access::update).sync();
    replace_solution(data_.path());
  }
  ranks().barrier();
  file_ = solution_;
}

void SolutionStore::replace_solution(const fs::path& replacement) const {
  if (is_being_edited(solution_.path(), layout_)) {
    const fs::path kept = unused_name(solution_.path().parent_path());
    fs::rename(solution_.path(), kept);
    note_(fmt::format("{} was being edited, so that file is now {}", solution_.path().string(),
                      kept.string()));
  }
  fs::rename(replacement, solution_.path());
}

}  // namespace ahat::detail::cases
