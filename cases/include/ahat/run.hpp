#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ahat/case.hpp"
#include "ahat/ground_state.hpp"
#include "ahat/sink.hpp"
#include "ahat/summary.hpp"

namespace ahat {

/// Receives the name of the present task, in ASCII, and the fraction of it that is done. That of
/// a resumed run includes the earlier steps.
using ProgressCallback = std::function<void(std::string_view task, double fraction)>;
using MessageCallback = std::function<void(const std::string& message)>;

/// Callbacks are called on the thread of run(). An exception from one ends the run at once.
struct RunOptions {
  bool check = false;  ///< measure the errors in time and space by finer runs, as --check does
  ProgressCallback progress{};
  MessageCallback warning{};  ///< receives each warning once, as soon as it is known
  MessageCallback note{};     ///< receives remarks such as "resuming at t = 2, after 40 steps"

  /// Asked after each step. To stop the run there, it returns who wants that, such as "the user".
  std::function<std::optional<std::string>()> stop_request{};

  /// Called with true before the first step, and with false once the results are in the sink.
  /// Outside that time, ending the process loses nothing that a stop would have saved.
  std::function<void(bool)> stoppable{};
};

/// A relative l2 error of a run's final state. Of several fields, it is that of the worst.
struct MeasuredError {
  std::optional<double> error{};
  std::string remark{};  ///< the error and how it was found, or why it could not be
};

/// What RunOptions::check finds.
struct CheckResult {
  MeasuredError time{};
  MeasuredError space{};
  std::vector<std::string> warnings{};
};

struct Result {
  Summary summary{};
  std::optional<std::string> stopped_by{};  ///< the answer of stop_request, if that ended the run
  std::string message{};                    ///< why the run fell short of its end, if it did
  std::vector<std::string> warnings{};      ///< of the gate, ground state, steps and check
  std::optional<GroundState> ground_state{};
  std::optional<double>
      error{};  ///< against `exact` at the end: relative, in l2, of the worst field
  std::optional<CheckResult> check{};
  std::string json{};                           ///< the text of summary.json
  std::string text{};                           ///< the summary that the command prints
  std::map<std::string, double> observables{};  ///< those of [observables], at the end
};

/// The solution blew up, or a solver failed. The sink has the run up to its last good state.
class RunError : public IntegrationError {
 public:
  RunError(Failure failure, Result result, std::string advice)
      : IntegrationError(failure, result.summary, result.message),
        result_(std::move(result)),
        advice_(std::move(advice)) {}

  const Result& result() const { return result_; }

  /// A change to the case that may help. It may be empty.
  const std::string& advice() const { return advice_; }

 private:
  Result result_;
  std::string advice_;
};

/// Does what `ahat run` does, and prints nothing. Throws InputError for a bad case, StabilityError
/// if the gate refuses its method, and RunError if the run fails.
Result run(const Case& input, Sink& sink, const RunOptions& options = {});

/// The text of summary.json in the folder of a run or a study. Throws InputError if there is none.
std::string read_summary(const std::filesystem::path& folder);

}  // namespace ahat
