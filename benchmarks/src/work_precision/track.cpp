#include "work_precision/track.hpp"

#include <complex>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "ahat/detail/text.hpp"

#include "formats/npy.hpp"
#include "formats/read_file.hpp"
#include "layers.hpp"
#include "work_precision/process.hpp"

namespace ahat::benchmarks {
namespace {

namespace fs = std::filesystem;

const fs::path cache_folder = AHAT_BENCHMARK_CACHE;

std::vector<double> read_doubles(const fs::path& path) {
  const std::string bytes = cases::read_file(path, fs::file_size(path));
  std::vector<double> values(bytes.size() / sizeof(double));
  std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
  return values;
}

/// The array as `count` doubles, which are pairs if it has half as many entries.
std::vector<double> read_npy_as_doubles(const fs::path& path, std::size_t count) {
  cases::NpyReader reader(path);
  if (2 * reader.size() == count) {
    std::vector<std::complex<double>> values(reader.size());
    reader.read(std::span(values));
    const auto* const parts = reinterpret_cast<const double*>(values.data());
    return {parts, parts + count};
  }
  std::vector<double> values(reader.size());
  reader.read(std::span(values));
  return values;
}

/// Writes the files that the cases of lshape name.
void write_mesh(const fs::path& scratch) {
  const Exit exit =
      run_process({AHAT_MESH_WRITER, AHAT_BENCHMARK_SOURCES "/cases/lshape"}, scratch);
  if (!exit.success) throw std::runtime_error("cannot write the mesh: " + exit.errors);
}

}  // namespace

double relative_distance(const std::vector<double>& state, const std::vector<double>& reference) {
  if (state.size() != reference.size()) {
    throw std::runtime_error(fmt::format("a final state has {} numbers, but the reference has {}",
                                         state.size(), reference.size()));
  }
  double difference = 0;
  double size = 0;
  for (std::size_t k = 0; k < state.size(); ++k) {
    difference += (state[k] - reference[k]) * (state[k] - reference[k]);
    size += reference[k] * reference[k];
  }
  return std::isnan(difference) ? HUGE_VAL : std::sqrt(difference / size);
}

Track::Track(std::string workload, const Tuning& tuning)
    : workload_(std::move(workload)), scratch_(cache_folder / fmt::format("scratch-{}", getpid())) {
  setenv("OMP_NUM_THREADS", "1", 1);
  cases::make_folder(scratch_);
  if (workload_ == "lshape") write_mesh(scratch_);
  reference_ = cached_solution(tuning.reference);
  uncertainty_ = relative_distance(cached_solution(tuning.check), reference_);
}

Track::~Track() {
  std::error_code ignored;
  fs::remove_all(scratch_, ignored);
}

Lap Track::launch(const std::vector<std::string>& command) const {
  const Exit exit = run_process(command, scratch_);
  if (!exit.success) {
    return {.failure =
                exit.errors.empty() ? "it was killed" : std::string(detail::trim(exit.errors))};
  }
  const auto summary = nlohmann::json::parse(exit.output);
  return {.seconds = summary.at("seconds"),
          .steps = summary.value("steps", 0),
          .rejected_steps = summary.value("rejected_steps", 0),
          .iterations = summary.value("iterations", 0),
          .method = summary.value(summary.contains("weights") ? "weights" : "nodes", ""),
          .library = summary.value("library", "ahat"),
          .specialist = summary.value("specialist", false)};
}

bool Track::has_xmds2() const {
  return run_process({"/bin/sh", "-c", "command -v xmds2"}, scratch_).success;
}

Lap Track::launch_peer(const PeerSetting& setting) const {
  std::vector<std::string> command{AHAT_PEERS_PROGRAM};
  if (setting.is_xmds2()) {
    command = {AHAT_BENCHMARK_SOURCES "/peers/xmds2/run", cache_folder / "xmds2"};
  }
  command.insert(command.end(), {workload_, setting.peer, fmt::format("{}", setting.parameter),
                                 scratch_ / "final.f64"});
  return launch(command);
}

std::vector<double> Track::cached_solution(const PeerSetting& setting) const {
  const fs::path path =
      cache_folder / fmt::format("{}-{}-{}.f64", workload_, setting.peer, setting.parameter);
  if (!fs::exists(path)) {
    fmt::print(stderr, "{}: solving once with {}\n", workload_, setting.describe());
    const Lap lap = launch_peer(setting);
    if (!lap.failure.empty()) throw std::runtime_error(lap.failure);
    fs::rename(scratch_ / "final.f64", path);
  }
  return read_doubles(path);
}

Lap Track::run_peer(const PeerSetting& setting) const {
  Lap lap = launch_peer(setting);
  if (!lap.failure.empty()) return lap;
  lap.error = relative_distance(read_doubles(scratch_ / "final.f64"), reference_);
  return lap;
}

Lap Track::run_ahat(const fs::path& case_file, const std::vector<std::string>& overrides) const {
  const fs::path out = scratch_ / "run";
  fs::remove_all(out);
  std::vector<std::string> command{AHAT_PROGRAM, "run", case_file, "--json", "--out", out};
  for (const std::string& setting : overrides) command.insert(command.end(), {"--set", setting});
  Lap lap = launch(command);
  if (!lap.failure.empty()) return lap;
  lap.error =
      relative_distance(read_npy_as_doubles(out / "final.npy", reference_.size()), reference_);
  return lap;
}

}  // namespace ahat::benchmarks
