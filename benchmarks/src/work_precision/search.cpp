#include "work_precision/search.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "ahat/error.hpp"

#include "prose.hpp"
#include "work_precision/race.hpp"

namespace ahat::benchmarks {
namespace {

/// One peer's parameters, numbered so that a higher rung costs more. Tolerances lie eight to a
/// decade, and numbers of steps 1% apart.
class Ladder {
 public:
  Ladder(const Track& track, PeerSetting guess)
      : track_(track),
        guess_(std::move(guess)),
        rung_(static_cast<int>(std::lround(std::log(guess_.parameter) / std::log(spacing())))) {}

  /// The lowest rung that meets the error, where the two below it miss.
  std::pair<PeerSetting, Lap> cheapest(double error) {
    int misses = -1;
    int meets = top() + 1;
    for (int rung = rung_; meets - misses > 1;) {
      const double reached = run(rung).error;
      (reached <= error ? meets : misses) = rung;
      const bool bracketed = misses >= 0 && meets <= top();
      const int next = bracketed ? (misses + meets) / 2 : rung + climb(reached / error);
      rung = std::max(misses + 1, std::min(next, meets - 1));
    }
    if (meets > top()) {
      throw std::runtime_error(fmt::format("{} never reaches {:.0e}", guess_.peer, error));
    }
    while (meets >= 2 && run(meets - 2).error <= error) meets -= 2;
    rung_ = meets;
    return {setting(meets), run(meets)};
  }

 private:
  double spacing() const { return guess_.takes_steps() ? 1.01 : std::pow(10, -0.125); }

  /// 10⁵ steps, or a tolerance of 10⁻¹⁵.
  int top() const { return guess_.takes_steps() ? 1157 : 120; }

  PeerSetting setting(int rung) const {
    if (guess_.takes_steps()) return {guess_.peer, std::round(std::pow(spacing(), rung))};
    const std::string two_digits = fmt::format("{:.1e}", std::pow(spacing(), std::max(rung, 1)));
    return {guess_.peer, std::strtod(two_digits.c_str(), nullptr)};
  }

  /// The rungs that divide the error by `excess`, if it falls as the tolerance, or with order 5 in
  /// the steps. An unstable run has any error, so the steps at most double.
  int climb(double excess) const {
    const double change = guess_.takes_steps() ? std::clamp(std::pow(excess, 0.2), 0.5, 2.0)
                                               : std::clamp(1 / excess, 1e-3, 1e3);
    const double rungs = std::log(change) / std::log(spacing());
    return static_cast<int>(excess > 1 ? std::ceil(rungs) : std::floor(rungs));
  }

  const Lap& run(int rung) {
    const PeerSetting trial = setting(rung);
    const auto [entry, is_new] = laps_.try_emplace(trial.parameter);
    if (is_new) entry->second = track_.run_peer(trial);
    const Lap& lap = entry->second;
    if (!lap.failure.empty() && laps_.size() == 1) {
      throw std::runtime_error(
          fmt::format("the guess {} fails: {}", trial.describe(), lap.failure));
    }
    return lap;
  }

  const Track& track_;
  PeerSetting guess_;
  int rung_;
  std::map<double, Lap> laps_;
};

PeerSetting read_guess(const std::string& text) {
  const auto sign = text.find('=');
  const double parameter = sign == std::string::npos ? 0 : std::strtod(&text[sign + 1], nullptr);
  if (!(parameter >= 1e-15 && parameter <= 1e5)) {
    throw InputError(fmt::format("'{}' is not PEER=STEPS or PEER=TOLERANCE", text));
  }
  return {text.substr(0, sign), parameter};
}

}  // namespace

void tune_peers(const SearchOptions& options) {
  const std::map<std::string, Tuning> tunings = read_tunings();
  choose_workloads({options.workload}, workloads_of(tunings));
  const Track track(options.workload, tunings.at(options.workload));
  fmt::print("# The reference is uncertain by {:.1e}.\n", track.uncertainty());
  for (const std::string& text : options.guesses) {
    const PeerSetting guess = read_guess(text);
    Ladder ladder(track, guess);
    std::vector<double> parameters;
    std::vector<std::string> times;
    for (const double error : options.errors) {
      const auto [setting, lap] = ladder.cheapest(error);
      parameters.push_back(setting.parameter);
      times.push_back(milliseconds(lap.seconds));
    }
    fmt::print("contenders.{} = [{}]  # {} ms\n", guess.peer, fmt::join(parameters, ", "),
               fmt::join(times, ", "));
    std::fflush(stdout);
  }
}

}  // namespace ahat::benchmarks
