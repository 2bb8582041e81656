#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "ahat/case.hpp"
#include "ahat/certificate.hpp"
#include "ahat/detail/ranks.hpp"

#include "command_line.hpp"

namespace ahat::app {

struct CaseArguments {
  std::filesystem::path file{};
  std::vector<std::string> overrides{};  ///< each "table.key=value"
  bool allow_unstable = false;
  const detail::Ranks* ranks = &detail::Ranks::alone();  ///< that divide the grid

  Case read() const;
};

struct RunArguments {
  CaseArguments spec;
  std::optional<std::filesystem::path> out;  ///< out/NAME for NAME.toml, unless given
  bool json = false;
  bool resume = false;
  bool force = false;
  bool check = false;
};

struct ConvergeArguments {
  CaseArguments spec;
  std::string steps;  ///< "20,40,80"
  std::optional<std::filesystem::path> out;
  bool json = false;
};

struct CertifyArguments {
  std::string method;
  std::optional<ProblemClass> require;
  bool json = false;
  std::optional<std::filesystem::path> out;
};

struct CounterexamplesArguments {
  std::optional<std::filesystem::path> out;
  bool json = false;
};

// Each command returns an ExitCode, or throws an exception that stands for one.
int run_command(const RunArguments& arguments, std::ostream& out, std::ostream& err);
int converge_command(const ConvergeArguments& arguments, std::ostream& out, std::ostream& err);
int certify_command(const CertifyArguments& arguments, std::ostream& out, std::ostream& err);

/// A run that fails is a finding here, so the exit code is 0 all the same.
int counterexamples_command(const CounterexamplesArguments& arguments, std::ostream& out,
                            std::ostream& err);

}  // namespace ahat::app
