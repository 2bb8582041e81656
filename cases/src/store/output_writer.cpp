#include "store/output_writer.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "store/file_names.hpp"
#include "store/state_file.hpp"

namespace ahat::detail::cases {
namespace {

/// ParaView holds all of an XDMF file in memory, at many kilobytes for each time.
constexpr std::uint64_t most_xdmf_intervals = 10'000;

}  // namespace

OutputWriter::OutputWriter(std::filesystem::path folder, const SolutionLayout& layout, Plan plan,
                           SolutionStore::Note note)
    : folder_(std::move(folder)),
      layout_(layout),
      plan_(std::move(plan)),
      solution_(folder_, layout_, plan_.provenance, plan_.capacity, std::move(note)),
      diagnostics_(folder_ / file_name::diagnostics, layout.observables()) {}

void OutputWriter::create() {
  solution_.create();
  if (is_first()) diagnostics_.create();
  start_xdmf();
}

void OutputWriter::serialize(CaseArchive& archive) {
  if (!archive.loading()) flush();
  if (!archive.loading() && is_first()) diagnostics_.mark();
  solution_.serialize(archive);
  diagnostics_.serialize(archive);
}

bool OutputWriter::reopen() {
  solution_.reopen();
  start_xdmf();
  return !layout_.space().ranks().any(is_first() && !diagnostics_.reopen());
}

void OutputWriter::add(const Diagnostics& diagnostics, std::span<const double> state) {
  add(diagnostics);
  times_.push_back(diagnostics.time);
  std::ranges::copy(diagnostics.observables, std::back_inserter(observables_));
  if (solution_.file().batch() == 1) return write_snapshots(state);
  values_.insert(values_.end(), state.begin(), state.end());
  if (times_.size() == solution_.file().batch()) write_snapshots(values_);
}

void OutputWriter::add(const Diagnostics& diagnostics) {
  if (is_first()) diagnostics_.add(diagnostics);
}

void OutputWriter::flush() {
  if (!times_.empty()) write_snapshots(values_);
  if (published_ < solution_.size()) publish();
  if (is_first()) diagnostics_.flush();
}

void OutputWriter::replay(const std::function<bool(double)>& wants,
                          const std::function<void(double, std::span<const double>)>& take) const {
  solution_.file().read(
      0, solution_.size(),
      [&](std::span<const double> times) { return std::ranges::any_of(times, wants); },
      [&](const Snapshots& batch) {
        const std::size_t count = batch.times.size();
        for (std::size_t k = 0; k < count; ++k) {
          if (wants(batch.times[k])) take(batch.times[k], part_of(batch.states, k, count));
        }
      });
}

void OutputWriter::write_snapshots(std::span<const double> values) {
  solution_.append({times_, values, observables_});
  observables_.clear();
  times_.clear();
  values_.clear();
}

void OutputWriter::start_xdmf() {
  if (is_first() && layout_.serves_xdmf()) {
    xdmf_.emplace(folder_ / file_name::xdmf, layout_, plan_.provenance);
  }
  publish();
}

/// XDMF lists a snapshot only once solution.h5 shows it.
void OutputWriter::publish() {
  solution_.publish();
  std::uint64_t snapshot = std::exchange(published_, solution_.size());
  if (!xdmf_) return;
  const std::uint64_t intervals = std::max<std::uint64_t>(plan_.snapshots - 1, 1);
  const std::uint64_t stride = (intervals + most_xdmf_intervals - 1) / most_xdmf_intervals;
  const auto list = [&](std::span<const double> times) {
    for (const double time : times) {
      if (snapshot % stride == 0 || time == plan_.end) xdmf_->add(snapshot, time);
      ++snapshot;
    }
    return false;
  };
  solution_.file().read(snapshot, published_, list, {});
  xdmf_->flush();
}

}  // namespace ahat::detail::cases
