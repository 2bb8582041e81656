#pragma once

#include <functional>
#include <string>
#include <vector>

#include "counterexamples/experiment.hpp"
#include "report/figure.hpp"

namespace ahat::app {

/// One way to fail: why it happens, and the experiments that show it.
struct Chapter {
  std::string title;
  std::string explanation;
  std::vector<Experiment> experiments;
  Figure figure;
};

/// Runs every experiment, and tells `progress` what share of them is done.
std::vector<Chapter> counterexample_chapters(const std::function<void(double)>& progress = {});

}  // namespace ahat::app
