#pragma once

#include <algorithm>
#include <chrono>
#include <csignal>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include <fmt/format.h>
#include <spawn.h>
#include <unistd.h>

#include "app/command/fixture.hpp"
#include "store/hdf5_file.hpp"

namespace ahat::detail::cases {

/// `ahat run` in the background.
class Job {
 public:
  Job(const ScratchFolder& folder, const std::string& arguments) {
    std::string line = fmt::format("cd '{}' && exec '{}' run {} >job.out 2>job.err",
                                   folder.path().string(), AHAT_PROGRAM, arguments);
    std::string program = "/bin/sh";
    std::string option = "-c";
    char* words[] = {program.data(), option.data(), line.data(), nullptr};
    if (posix_spawn(&process_, words[0], nullptr, nullptr, words, environ) != 0) {
      throw std::runtime_error("cannot start " + line);
    }
  }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() { stop(SIGKILL); }

  /// Returns early if the job ends.
  template <class Condition>
  void wait_for(const Condition& condition) {
    while (running_ && !condition()) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      running_ = waitpid(process_, &status_, WNOHANG) == 0;
    }
  }

  /// The exit code, or minus the signal that killed it.
  int stop(int signal) {
    if (std::exchange(running_, false)) {
      kill(process_, signal);
      waitpid(process_, &status_, 0);
    }
    return WIFEXITED(status_) ? WEXITSTATUS(status_) : -WTERMSIG(status_);
  }

 private:
  pid_t process_ = 0;
  int status_ = 0;
  bool running_ = true;
};

/// Its runs replace nothing unasked.
class Store : public InFolder {
 protected:
  /// Steps of 1/64 with a snapshot each, for far longer than any test lasts.
  static constexpr const char* endless =
      "nls.toml --out a --set time.end=15625 --set time.step=1/64 --set output.snapshots=1e6"
      " --set output.checkpoint_every=7";

  Exit run(const std::string& arguments) const { return shell(folder, "ahat run " + arguments); }

  /// Runs a case to its end, and returns its summary.
  nlohmann::json finish(const std::string& arguments) const {
    const Exit exit = run(arguments + " --json");
    EXPECT_EQ(exit.code, 0) << arguments << '\n' << exit.err;
    return nlohmann::json::parse(exit.out);
  }

  /// The rows that diagnostics.csv has so far.
  std::int64_t rows_in(const std::string& out) const {
    return std::ranges::count(folder.read(out + "/diagnostics.csv"), '\n') - 1;
  }

  std::vector<double> dataset(const std::string& out, const std::string& name, int parts) const {
    const Hdf5File file(folder.path() / out / "solution.h5", Access::read);
    std::vector<double> values(size_of(file.shape_of(name)) * parts);
    file.read(name, Slab::whole(file.shape_of(name)), std::as_writable_bytes(std::span(values)));
    return values;
  }

  std::vector<double> times(const std::string& out) const { return dataset(out, "t", 1); }

  std::map<std::string, std::string> files_in(const std::string& out) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path() / out)) {
      files[entry.path().filename()] = folder.read(entry.path());
    }
    return files;
  }

  /// Bit for bit: the states, the snapshots, the diagnostics, the figures and the summary. A
  /// resumed run has to set up its solver again, and has taken its own time.
  void expect_same_results(const std::string& out, const std::string& expected, int parts) const {
    EXPECT_EQ(times(out), times(expected));
    EXPECT_TRUE(dataset(out, "u", parts) == dataset(expected, "u", parts));
    if (parts == 2) {
      EXPECT_TRUE(dataset(out, "xdmf/u_im", 1) == dataset(expected, "xdmf/u_im", 1));
    }
    const auto files = files_in(out);
    const auto expected_files = files_in(expected);
    EXPECT_EQ(files.size(), expected_files.size());
    for (const auto& [name, bytes] : expected_files) {
      if (!name.ends_with(".npy") && !name.ends_with(".csv") && !name.ends_with(".xdmf")) continue;
      EXPECT_TRUE(files.at(name) == bytes) << name;
    }
    const auto summary = [&](const std::string& of) {
      auto json = nlohmann::json::parse(folder.read(of + "/summary.json"));
      for (const char* key : {"seconds", "factorisations"}) json.erase(key);
      return json;
    };
    EXPECT_EQ(summary(out), summary(expected));
  }

  /// The run gets exit 2 with this cause, and the folder `a` stays as it is.
  void expect_refused(const std::string& arguments, const std::string& cause) const {
    const auto before = files_in("a");
    const Exit exit = run(arguments + " --out a");
    EXPECT_EQ(exit.code, 2) << arguments;
    EXPECT_THAT(exit.err, testing::HasSubstr(cause)) << arguments;
    EXPECT_TRUE(files_in("a") == before) << arguments;
  }
};

}  // namespace ahat::detail::cases
