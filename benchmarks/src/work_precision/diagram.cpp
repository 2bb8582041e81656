#include "work_precision/diagram.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>

namespace ahat::benchmarks {
namespace {

bool is_peer(const Entrant& entrant) {
  return entrant.role == Role::general || entrant.role == Role::specialist;
}

/// A peer gives way to any faster one of its library with the same target. A run of a sweep gives
/// way to a more accurate one that is faster beyond the noise, as when long steps need Newton.
bool gives_way(const Entrant& entrant, const Entrant& rival) {
  if (rival.curve != entrant.curve || rival.target != entrant.target || !rival.qualifies())
    return false;
  if (is_peer(entrant)) return rival.best.seconds < entrant.best.seconds;
  return rival.best.error < entrant.best.error && 1.5 * rival.best.seconds < entrant.best.seconds;
}

bool is_drawn(const Entrant& entrant, const Race& race) {
  const auto beats = [&](const Entrant& rival) { return gives_way(entrant, rival); };
  return entrant.qualifies() && entrant.best.error < 1e-3 &&
         std::ranges::none_of(race.entrants, beats);
}

/// Each of ahat's families has one colour, and each library keeps its own in every diagram.
/// Splitting has the same for both.
reports::Series new_curve(const Entrant& entrant) {
  reports::Series series{.name = entrant.curve, .dash = reports::Dash::solid};
  series.colour = entrant.role == Role::swept_linearly_implicit ? 2 : 0;
  if (entrant.role == Role::swept_splitting) series.colour = 6;
  if (entrant.role == Role::ours) {
    series.trace = reports::Trace::markers;
    series.marker = reports::Marker::cross;
  } else if (is_peer(entrant)) {
    const std::map<std::string, std::size_t> colours{
        {"ARKODE", 1}, {"CVODE", 4}, {"ETDRK4", 3}, {"splitting", 6}};
    series.colour = colours.contains(entrant.curve) ? colours.at(entrant.curve) : 5;
    series.dash = entrant.role == Role::general ? reports::Dash::dashed : reports::Dash::dotted;
    series.marker = static_cast<reports::Marker>(*series.colour % 5);
    series.hollow = true;
  }
  return series;
}

}  // namespace

reports::Figure diagram(const Race& race) {
  std::vector<const Entrant*> drawn;
  for (const Entrant& entrant : race.entrants) {
    if (is_drawn(entrant, race)) drawn.push_back(&entrant);
  }
  std::ranges::stable_sort(drawn, {},
                           [](const Entrant* e) { return std::pair(e->role, -e->target); });

  reports::Plot plot{
      race.workload, {"relative error", reports::Scale::log}, {"seconds", reports::Scale::log}};
  for (const Entrant* entrant : drawn) {
    auto curve = std::ranges::find(plot.series, entrant->curve, &reports::Series::name);
    if (curve == plot.series.end()) curve = plot.series.insert(curve, new_curve(*entrant));
    curve->x.push_back(entrant->best.error);
    curve->y.push_back(entrant->best.seconds);
  }
  plot.verticals = {{"", {race.targets.front().error, race.targets.back().error}}};
  return {"work-precision-" + race.workload,
          "Time against error on " + race.workload +
              "; lower is better. A library's curve joins its fastest tuned peer at each error. "
              "The sweeps of ahat iterate their stages as far as their error needs, and leave "
              "out runs that are both slower and less accurate than another.",
          {plot}};
}

}  // namespace ahat::benchmarks
