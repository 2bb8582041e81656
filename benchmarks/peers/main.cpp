// ahat-peers WORKLOAD PEER PARAMETER [FILE]
// One timed run. Prints a line of JSON, and saves the final state in FILE as raw doubles.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fftw3.h>

#include "peer.hpp"

namespace ahat::peers {
namespace {

/// FFTW's plans are measured once, and kept beside the program.
std::unique_ptr<Workload> make_workload(const std::string& name, const std::string& program) {
  const std::map<std::string, std::unique_ptr<Workload> (*)()> makers{
      {"heat1d", heat1d},         {"nls1d", nls1d},           {"heat2d", heat2d},
      {"gpe2d", gpe2d},           {"lshape", lshape},         {"solitons", solitons},
      {"trap2d", trap2d},         {"waves2d", waves2d},       {"trap3d", trap3d},
      {"coarsening", coarsening}, {"gray-scott", gray_scott}, {"rotating", rotating}};
  if (!makers.contains(name)) throw std::invalid_argument("there is no workload '" + name + "'");
  const std::string wisdom = program + ".wisdom";
  fftw_import_wisdom_from_filename(wisdom.c_str());
  std::unique_ptr<Workload> workload = makers.at(name)();
  fftw_export_wisdom_to_filename(wisdom.c_str());
  return workload;
}

std::pair<Library, Peer> find_peer(const std::string& name) {
  std::string names;
  for (const Library& library :
       {cvode(), arkode(), odeint(), exponential(), splitting(), alternating_directions()}) {
    for (const Peer& peer : library.peers) {
      if (peer.name == name) return {library, peer};
      names += " " + peer.name;
    }
  }
  throw std::invalid_argument("there is no peer '" + name + "', only" + names);
}

double read_parameter(const std::string& text, Parameter kind) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  const bool steps = kind == Parameter::steps;
  const bool decimal = text.find_first_not_of("0123456789.eE+-") == std::string::npos;
  if (!decimal || *end != '\0' || value <= 0 || value > 1e9 ||
      (steps && value != std::floor(value))) {
    throw std::invalid_argument(std::string("this peer takes a positive ") +
                                (steps ? "number of steps" : "tolerance") + ", not '" + text + "'");
  }
  return value;
}

void save(const Reals& state, const std::string& path) {
  std::ofstream file(path, std::ios::binary);
  file.write(reinterpret_cast<const char*>(state.data()),
             static_cast<std::streamsize>(state.size() * sizeof(double)));
  if (!file.flush()) throw std::runtime_error("cannot write " + path);
}

void run_peer(const std::vector<std::string>& arguments) {
  if (arguments.size() != 4 && arguments.size() != 5) {
    throw std::invalid_argument("the arguments are WORKLOAD PEER PARAMETER [FILE]");
  }
  const auto [library, peer] = find_peer(arguments[2]);
  const double parameter = read_parameter(arguments[3], peer.parameter);
  const std::unique_ptr<Workload> workload = make_workload(arguments[1], arguments[0]);
  const Cost cost = peer.integrate(*workload, parameter);
  if (arguments.size() == 5) save(workload->u, arguments[4]);
  std::printf(R"({"status": "ok", "library": "%s", "specialist": %s, "seconds": %.6f, )"
              R"("steps": %ld, "factorisations": %ld})"
              "\n",
              library.name.c_str(), library.specialist ? "true" : "false", cost.seconds, cost.steps,
              cost.factorisations);
}

}  // namespace
}  // namespace ahat::peers

int main(int argc, char** argv) {
  try {
    ahat::peers::run_peer({argv, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ahat-peers: %s\n", error.what());
    return 1;
  }
}
