// Each has the data of cases/NAME.toml.

#include <cmath>
#include <numbers>

#include "periodic_box.hpp"

namespace ahat::peers {
namespace {

using std::numbers::pi;

double no_trap(double, double, double) { return 0; }

Complex soliton(double x, double height, double position, double velocity) {
  return std::polar(height / std::cosh(height * (x - position)), velocity * x);
}

}  // namespace

std::unique_ptr<Workload> gpe2d() {
  const auto trap = [](double x, double y, double) { return (x * x + y * y) / 2; };
  const auto initial = [](double x, double y, double) {
    return std::exp(-(square(x - 1) + y * y) / 2) / std::sqrt(pi);
  };
  return schroedinger_box({.axes = {{-12, 12, 256}, {-12, 12, 256}},
                           .end = 1,
                           .coupling = 20,
                           .potential = trap,
                           .initial = initial});
}

std::unique_ptr<Workload> solitons() {
  const auto initial = [](double x, double, double) {
    return soliton(x, 2, -12, 2) + soliton(x, 1.5, 9, -1.5) + soliton(x, 1, 22, -2.5);
  };
  return schroedinger_box({.axes = {{-80, 80, 3200}},
                           .end = 12,
                           .coupling = -1,
                           .potential = no_trap,
                           .initial = initial});
}

std::unique_ptr<Workload> trap2d() {
  const auto trap = [](double x, double y, double) { return (x * x + 1.5 * y * y) / 2; };
  const auto initial = [](double x, double y, double) {
    return std::polar(0.2 * std::exp(-square(x - 0.5) / 8 - y * y / 6), 0.1 * x * y);
  };
  return schroedinger_box({.axes = {{-12, 12, 192}, {-10, 10, 160}},
                           .end = 1.5,
                           .coupling = 400,
                           .potential = trap,
                           .initial = initial});
}

std::unique_ptr<Workload> waves2d() {
  const auto initial = [](double x, double y, double) {
    return 1.0 + std::polar(0.3, x + 2 * y) + std::polar(0.25, y - 3 * x) +
           0.2 * std::cos(2 * x) * std::sin(y);
  };
  return schroedinger_box({.axes = {{0, 2 * pi, 128}, {0, 2 * pi, 128}},
                           .end = 2,
                           .coupling = 4,
                           .potential = no_trap,
                           .initial = initial});
}

std::unique_ptr<Workload> trap3d() {
  const auto trap = [](double x, double y, double z) {
    return (x * x + 1.5 * y * y + 2 * z * z) / 2;
  };
  const auto initial = [](double x, double y, double z) {
    return 0.3 * std::exp(-(square(x - 0.6) + 1.2 * y * y + 1.5 * z * z) / 3);
  };
  return schroedinger_box({.axes = {{-8, 8, 60}, {-6.5, 6.5, 48}, {-5.5, 5.5, 40}},
                           .end = 1,
                           .coupling = 40,
                           .potential = trap,
                           .initial = initial});
}

std::unique_ptr<Workload> coarsening() {
  const auto initial = [](double x, double y, double) {
    return 0.3 * std::sin(2 * x + 1) * std::cos(3 * y) + 0.2 * std::cos(x - 2 * y) +
           0.15 * std::sin(5 * x + y) + 0.02;
  };
  return allen_cahn_box({.axes = {{0, 2 * pi, 200}, {0, 2 * pi, 200}},
                         .end = 40,
                         .diffusion = 0.006,
                         .initial = initial});
}

std::unique_ptr<Workload> gray_scott() {
  const auto bump = [](double x, double y) { return std::exp(-90 * (x * x + y * y)); };
  return gray_scott_box(
      {.axes = {{-0.6, 0.6, 128}, {-0.6, 0.6, 128}},
       .end = 400,
       .diffusion = {2e-5, 1e-5},
       .feed = 0.04,
       .removal = 0.1,
       .initial_a = [=](double x, double y, double) { return 1 - bump(x + 0.04, y + 0.03); },
       .initial_b = [=](double x, double y, double) { return bump(x - 0.04, y - 0.02); }});
}

std::unique_ptr<Workload> rotating() {
  const auto trap = [](double x, double y, double) { return (x * x + 1.2 * y * y) / 2; };
  const auto initial = [](double x, double y, double) {
    return 0.15 * Complex(x - 0.5, y) * std::exp(-(x * x + y * y) / 4);
  };
  return rotating_box({.axes = {{-12, 12, 192}, {-12, 12, 192}},
                       .end = 2,
                       .coupling = 100,
                       .potential = trap,
                       .initial = initial},
                      0.7);
}

}  // namespace ahat::peers
