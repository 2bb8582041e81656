#include "store/diagnostics_file.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/detail/reports/escape.hpp"

namespace ahat::detail::cases {
namespace {

/// So many bytes are written at once, and the last so many identify the file.
constexpr std::uint64_t text_block = 1 << 16;

}  // namespace

void DiagnosticsFile::create() {
  RawFile(path_, Access::create).resize(0);
  pending_ = fmt::format("{}", fmt::join(Diagnostics::columns, ","));
  for (const std::string& name : observables_) pending_ += ',' + reports::escape_csv(name);
  pending_ += '\n';
}

void DiagnosticsFile::add(const Diagnostics& diagnostics) {
  pending_ += fmt::format("{}\n", fmt::join(diagnostics.row(), ","));
  if (pending_.size() > text_block) flush();
}

void DiagnosticsFile::flush() {
  if (pending_.empty()) return;
  RawFile file(path_, Access::update);
  file.write(file.size(), std::exchange(pending_, {}));
}

void DiagnosticsFile::mark() {
  RawFile file(path_, Access::update);
  file.sync();
  const std::uint64_t size = std::min(file.size(), text_block);
  tail_ = {file.size() - size, size};
  tail_checksum_ = file.checksum(tail_);
}

void DiagnosticsFile::serialize(CaseArchive& archive) {
  archive.integer("diagnostics_witness_start", tail_.start);
  archive.integer("diagnostics_witness_size", tail_.size);
  archive.integer("diagnostics_witness_crc32", tail_checksum_);
}

bool DiagnosticsFile::reopen() {
  RawFile file(path_, Access::create);
  const bool is_intact = file.size() >= tail_.end() && file.checksum(tail_) == tail_checksum_;
  is_intact ? file.resize(tail_.end()) : create();
  return is_intact;
}

}  // namespace ahat::detail::cases
