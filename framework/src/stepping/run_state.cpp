#include "ahat/detail/run_state.hpp"

#include <string>

namespace ahat::detail {

void RunState::serialize(Archive& archive) {
  archive.number("run_earliest", window.earliest);
  archive.number("run_lag", lag);
  archive.number("run_stall_peak", stall_peak);
  monitor.serialize(archive);

  const auto finding = [&](const std::string& name, Finding& seen) {
    archive.number("finding_" + name, seen.value);
    archive.number("finding_" + name + "_time", seen.time);
  };
  archive.number("finding_error", findings.error);
  finding("output_error", findings.output_error);
  finding("accuracy_lost", findings.accuracy_lost);
  finding("crawl", findings.crawl);
  finding("interpolation", findings.interpolation);
  finding("extrapolation", findings.extrapolation);
  finding("breakpoint", findings.breakpoint);
  finding("rounding", findings.rounding);
  finding("pulse", findings.pulse);
  finding("resonance", findings.resonance);
  finding("amplification", findings.amplification);
  archive.integer("finding_mass_rescaled", findings.mass_rescaled);
  archive.number("finding_removed_mass_drift", findings.removed_mass_drift);

  std::uint16_t count = totals.size();
  archive.integer("run_totals", count);
  totals.resize(count);
  for (std::size_t k = 0; k < count; ++k)
    archive.number("run_total_" + std::to_string(k), totals[k]);
}

}  // namespace ahat::detail
