#include "store/run_folder.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/fields.hpp"

#include "store/atomic_file.hpp"
#include "store/file_names.hpp"

namespace ahat::detail::cases {
namespace {

namespace fs = std::filesystem;
using Kind = RunFolder::Kind;

/// The summary is written last and removed first, so it exists only if all the other files do.
/// The checkpoint is written first and removed last.
std::vector<std::string> output_files(Kind kind = Kind::all) {
  using namespace file_name;
  constexpr int max_pictures = 9;
  std::vector<std::string> names{summary, final_state, last_good, report};
  for (int field = 0; field <= max_components; ++field) {
    const std::string figure = solution_figure(field);
    names.insert(names.end(), {figure + ".csv", figure + "-field.csv"});
    for (int k = 2; k <= max_pictures; ++k)
      names.push_back(fmt::format("{}-field-{}.csv", figure, k));
  }
  names.insert(names.end(), {"drift.csv", "steps.csv", "observables.csv"});
  if (kind == Kind::all)
    names.insert(names.end(), {solution, solution_data, xdmf, diagnostics, checkpoint});
  return names;
}

/// Whether this is the temporary name of an AtomicFile: NAME.part, or NAME.PROCESS.part.
bool is_temporary_of(std::string_view file, const std::string& name) {
  if (!file.starts_with(name)) return false;
  file.remove_prefix(name.size());
  return file.substr(std::min(file.find_first_not_of(".0123456789"), file.size())) == "part" &&
         file.ends_with(".part");
}

}  // namespace

RunFolder::RunFolder(fs::path path, const Ranks& ranks) : path_(std::move(path)), ranks_(ranks) {
  bool in_use = false;
  if (ranks_.is_first()) {
    make_folder(path_);
    do {  // a run that is just ending removes the file
      lock_.emplace(path_ / file_name::lock, Access::create);
      in_use = !lock_->try_lock();
    } while (!in_use && !lock_->is_in_place());
  }
  if (!ranks_.any(in_use)) return;
  throw InputError(
      fmt::format("another run is at work in {}; wait for it, or choose another folder with --out",
                  path_.string()));
}

RunFolder::~RunFolder() {
  std::error_code ignored;
  if (lock_ && lock_->is_in_place()) fs::remove(path_ / file_name::lock, ignored);
}

bool RunFolder::has(const std::string& name) const {
  return ranks_.any(ranks_.is_first() && fs::exists(path_ / name));
}

std::optional<std::string> RunFolder::any_output() const {
  for (const std::string& name : output_files()) {
    if (has(name)) return name;
  }
  return std::nullopt;
}

void RunFolder::clear(Kind kind) const {
  if (ranks_.is_first()) {
    for (const std::string& name : output_files(kind)) fs::remove(path_ / name);
    const std::vector<std::string> names = output_files();
    for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
      const std::string file = entry.path().filename();
      const auto is_its_temporary = [&](const std::string& name) {
        return is_temporary_of(file, name);
      };
      if (std::ranges::any_of(names, is_its_temporary)) fs::remove(entry.path());
    }
  }
  ranks_.barrier();
}

void require_inputs_spared(const Settings& settings, const fs::path& folder) {
  for (const auto& [key, setting] : settings.by_key) {
    if (!setting.names_file()) continue;
    for (const std::string& name : output_files()) {
      std::error_code absent;
      if (!fs::equivalent(settings.path_of(setting.value), folder / name, absent)) continue;
      setting.reject("the run's output would replace this file; choose another folder with --out");
    }
  }
}

void require_no_run_in(const fs::path& folder) {
  std::error_code absent;
  if (!fs::exists(folder / file_name::checkpoint, absent)) return;
  throw InputError(
      fmt::format("--out {}: holds the results of a run; choose another folder", folder.string()));
}

}  // namespace ahat::detail::cases
