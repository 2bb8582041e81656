#include "io/write_file.hpp"

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "ahat/error.hpp"

namespace ahat::app {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code write_to_disk(const fs::path& path, std::string_view bytes) {
  const std::unique_ptr<std::FILE, Close> file(std::fopen(path.c_str(), "wb"));
  if (!file) return last_error();
  if (!bytes.empty() && std::fwrite(bytes.data(), bytes.size(), 1, file.get()) != 1) {
    return last_error();
  }
  if (std::fflush(file.get()) != 0 || fsync(fileno(file.get())) != 0) return last_error();
  return {};
}

}  // namespace

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error == std::errc::not_a_directory || error == std::errc::file_exists) {
    throw InputError(
        fmt::format("cannot make the folder {}: a file is in the way", folder.string()));
  }
  if (!error && access(folder.c_str(), W_OK) != 0) error = last_error();
  if (error) throw std::system_error(error, "cannot write to the folder " + folder.string());
}

void write_file(const fs::path& path, std::string_view bytes) {
  if (path.has_parent_path()) make_folder(path.parent_path());
  const fs::path draft = fmt::format("{}.{}.part", path.string(), getpid());
  std::error_code error = write_to_disk(draft, bytes);
  if (!error) fs::rename(draft, path, error);
  if (!error) return;
  std::error_code ignored;
  fs::remove(draft, ignored);
  throw std::system_error(error, "cannot write " + path.string());
}

}  // namespace ahat::app
