#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "workload.hpp"

namespace ahat::peers {

struct Cost {
  double seconds = 0;
  long steps = 0;
  long factorisations = 0;
};

/// A peer starts one before it allocates anything, and reads it before it frees anything.
class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

enum class Parameter { tolerance, steps };

struct Peer {
  std::string name;
  Parameter parameter;
  std::function<Cost(Workload&, double parameter)> integrate;
};

struct Library {
  std::string name;
  bool specialist = false;  ///< it needs the transform that diagonalises L
  std::vector<Peer> peers;
};

Library cvode();
Library arkode();
Library odeint();
Library exponential();
Library splitting();
Library alternating_directions();

}  // namespace ahat::peers
