#include "store/output_writer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/error.hpp"

#include "store/file_names.hpp"

namespace ahat::detail::cases {
namespace {

/// ParaView holds all of an XDMF file in memory, at many kilobytes for each time.
constexpr std::uint64_t most_xdmf_intervals = 10'000;

RollbackRecord rollback_record_of_text(const std::filesystem::path& path) {
  const std::uint64_t length = RawFile(path, Access::read).size();
  const std::uint64_t tail = std::min<std::uint64_t>(length, 1 << 16);
  return {path, {{0, length}}, {length - tail, tail}};
}

}  // namespace

OutputWriter::OutputWriter(std::filesystem::path folder, const CaseDomain& space, Element element,
                           Plan plan)
    : folder_(std::move(folder)),
      space_(space),
      element_(element),
      plan_(std::move(plan)),
      solution_(folder_ / file_name::solution, space, element) {}

void OutputWriter::create() {
  if (is_first()) {
    solution_.create(plan_.provenance, plan_.snapshots);
    start_diagnostics();
    start_xdmf();
  }
  space_.ranks().barrier();
}

void OutputWriter::serialize(CaseArchive& archive) {
  if (!archive.loading()) flush();
  if (!archive.loading() && is_first()) {
    solution_rollback_ = solution_.rollback_record();
    diagnostics_rollback_ = rollback_record_of_text(folder_ / file_name::diagnostics);
  }
  archive.integer("solution_snapshots", stored_);
  solution_rollback_.serialize(archive, "solution_");
  diagnostics_rollback_.serialize(archive, "diagnostics_");
}

void OutputWriter::require_solution(bool nothing_since) const {
  const std::filesystem::path& path = solution_.path();
  if (space_.ranks().any(is_first() && !solution_rollback_.fits(path))) {
    throw InputError(fmt::format(
        "cannot resume: {} is missing, or is not the file that the run wrote; put that back, or "
        "start anew with --force",
        path.string()));
  }
  if (space_.ranks().any(is_first() && nothing_since && !solution_rollback_.is_current(path))) {
    throw InputError(fmt::format(
        "{} has been edited, and resuming would undo that; copy what you need from it, then remove "
        "{} beside it and resume again",
        path.string(), file_name::summary));
  }
}

bool OutputWriter::restore() {
  bool lost = false;
  if (is_first()) {
    solution_rollback_.restore(solution_.path());
    const std::filesystem::path diagnostics = folder_ / file_name::diagnostics;
    lost = !diagnostics_rollback_.fits(diagnostics);
    lost ? start_diagnostics() : diagnostics_rollback_.restore(diagnostics);
    start_xdmf();
  }
  return !space_.ranks().any(lost);
}

void OutputWriter::update_provenance() {
  if (is_first()) solution_.describe(plan_.provenance);
  space_.ranks().barrier();
}

void OutputWriter::add(double time, std::span<const double> state) {
  times_.push_back(time);
  if (solution_.batch() == 1) return write_snapshots(state);
  values_.insert(values_.end(), state.begin(), state.end());
  if (times_.size() == solution_.batch()) write_snapshots(values_);
}

void OutputWriter::add(const Diagnostics& diagnostics) {
  if (!is_first()) return;
  const auto [time, mass, energy, maximum] = diagnostics;
  lines_ += fmt::format("{},{},{},{}\n", time, mass, energy, maximum);
  if (lines_.size() > 1 << 16) write_diagnostics();
}

void OutputWriter::flush() {
  if (!times_.empty()) write_snapshots(values_);
  if (!lines_.empty()) write_diagnostics();
}

void OutputWriter::write_snapshots(std::span<const double> values) {
  solution_.append(stored_, times_, values);
  for (const double time : times_) list_in_xdmf(stored_++, time);
  if (xdmf_) xdmf_->flush();
  times_.clear();
  values_.clear();
}

void OutputWriter::start_diagnostics() {
  RawFile(folder_ / file_name::diagnostics, Access::create).resize(0);
  lines_ = "time,mass,energy,maximum\n";
}

void OutputWriter::write_diagnostics() {
  RawFile file(folder_ / file_name::diagnostics, Access::update);
  file.write(file.size(), std::exchange(lines_, {}));
}

void OutputWriter::start_xdmf() {
  xdmf_.emplace(folder_ / file_name::xdmf, space_, element_, plan_.provenance);
  std::uint64_t snapshot = 0;
  const auto list = [&](double time) {
    list_in_xdmf(snapshot++, time);
    return false;
  };
  solution_.replay(list, {});
  xdmf_->flush();
}

void OutputWriter::list_in_xdmf(std::uint64_t snapshot, double time) {
  const std::uint64_t intervals = std::max<std::uint64_t>(plan_.snapshots - 1, 1);
  const std::uint64_t stride = (intervals + most_xdmf_intervals - 1) / most_xdmf_intervals;
  if (xdmf_ && (snapshot % stride == 0 || time == plan_.end)) xdmf_->add(snapshot, time);
}

}  // namespace ahat::detail::cases
