// Usage: ahat-petsc-race [NODES_PER_SIDE]. Races ahat::petsc against PETSc's own time steppers,
// with the same multigrid, on one rank and one thread.
//
// Every contender is tuned on a coarse cube. The best few of each side then run on the fine one,
// with more effort until they meet the error there too.

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <optional>

#include <fmt/format.h>

#include "ahat/detail/threads.hpp"

#include "steppers.hpp"

namespace petsc_race {
namespace {

constexpr int coarse_side = 13;
constexpr int default_side = 47;
constexpr std::size_t finalists = 4;
constexpr int repeats = 2;

/// A contender gives up once a run takes this many times as long as the best one so far.
constexpr double hopeless = 2;
constexpr int most_tries = 60;

struct Entry {
  Contender contender;
  double effort = 1;
  double error = HUGE_VAL;
  double seconds = 0;

  void work_harder() { effort = contender.has_tolerance ? effort * 1.5 : std::ceil(effort * 1.07); }
};

class Track {
 public:
  explicit Track(int side) : workload_(side) {
    check(VecDuplicate(workload_.initial, reference_.out()));
    check(VecDuplicate(workload_.initial, u_.out()));
    check(VecCopy(workload_.initial, reference_));
    run_reference(workload_, reference_);
    check(VecNorm(reference_, NORM_2, &size_));
  }

  void measure(Entry& entry, double target) const {
    check(VecCopy(workload_.initial, u_));
    const auto start = std::chrono::steady_clock::now();
    entry.contender.run(workload_, entry.effort, target, u_);
    entry.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    check(VecAXPY(u_, -1, reference_));
    check(VecNorm(u_, NORM_2, &entry.error));
    entry.error /= size_;
  }

  /// Those that meet the target in time, the fastest first.
  std::vector<Entry> tune(const std::vector<Entry>& entries, double target) const {
    std::vector<Entry> good;
    double best = HUGE_VAL;
    for (Entry entry : entries) {
      for (int tries = 0; tries < most_tries; ++tries, entry.work_harder()) {
        measure(entry, target);
        if (entry.error <= target || entry.seconds > hopeless * best) break;
        if (entry.error > 30 * target) entry.work_harder();
      }
      if (!(entry.error <= target)) continue;
      best = std::min(best, entry.seconds);
      good.push_back(entry);
    }
    std::ranges::sort(good, {}, &Entry::seconds);
    return good;
  }

 private:
  Workload workload_;
  Owned<Vec> reference_;
  Owned<Vec> u_;
  double size_ = 0;
};

Entry best_of(std::vector<Entry> entries, const Track& fine, double target) {
  entries.resize(std::min(entries.size(), finalists));
  Entry best = fine.tune(entries, target).at(0);
  for (int k = 1; k < repeats; ++k) {
    const double before = best.seconds;
    fine.measure(best, target);
    best.seconds = std::min(best.seconds, before);
  }
  return best;
}

/// The likeliest winners come last in the lists, and go first here, so that others give up early.
std::vector<Entry> entries_of(const std::vector<Contender>& contenders, double target) {
  std::vector<Entry> entries;
  entries.reserve(contenders.size());
  for (const Contender& each : contenders) {
    entries.push_back({each, each.has_tolerance ? 0.01 / target : 1});
  }
  std::ranges::reverse(entries);
  return entries;
}

void race(int side) {
  const Track coarse(coarse_side);
  const Track fine(side);
  fmt::print(
      "{} nodes\n\n| Error | Stepper | Method | Effort | Its error | Seconds | Peer's over its |\n"
      "| --- | --- | --- | --- | --- | ---: | ---: |\n",
      side * side * side);
  for (const double target : {1e-4, 1e-7}) {
    const Entry peer = best_of(coarse.tune(entries_of(peers(), target), target), fine, target);
    const auto print = [&](const char* who, const Entry& entry) {
      fmt::print("| {:.0e} | {} | {} | {} | {:.1e} | {:.2f} | {:.2f} |\n", target, who,
                 entry.contender.name,
                 entry.contender.has_tolerance ? fmt::format("tolerance {:.1e}", 1 / entry.effort)
                                               : fmt::format("{} steps", entry.effort),
                 entry.error, entry.seconds, peer.seconds / entry.seconds);
      std::fflush(stdout);
    };
    print("PETSc's best", peer);
    print("ahat, tuned",
          best_of(coarse.tune(entries_of(tuned_ahat(), target), target), fine, target));
    print("ahat, a tolerance", best_of({{untuned_ahat(), 1 / target}}, fine, target));
  }
}

}  // namespace
}  // namespace petsc_race

int main(int argc, char** argv) try {
  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  ahat::detail::set_threads(1);
  petsc_race::race(argc > 1 ? std::max(std::atoi(argv[1]), 2) : petsc_race::default_side);
  return PetscFinalize();
} catch (const std::exception& error) {
  std::fprintf(stderr, "ahat-petsc-race: %s\n", error.what());
  return 1;
}
