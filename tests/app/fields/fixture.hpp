#pragma once

#include <cmath>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "cases/store/fixture.hpp"

namespace ahat::detail::cases {

/// Two fields that turn into each other, on an eigenvector of the second difference. The case lists
/// b before a, and b is a million times smaller.
inline const std::string pair_case = R"toml([equation]
type = "heat"
diffusion = 0.1

[fields.b]
source = "small*a"
initial = 0
exact = "small*sin(t)*exp(-0.1*lambda*t)*sin(pi*x)"

[fields.a]
source = "-b/small"
initial = "sin(pi*x)"
exact = "cos(t)*exp(-0.1*lambda*t)*sin(pi*x)"

[grid]
x = [0, 1]
points = [31]

[time]
end = 1
steps = 10

[output]
snapshots = 4

[parameters]
lambda = "(64*sin(pi/64))^2"
small = 1e-6
)toml";

/// Rabi's oscillation of a moving soliton between two fields.
inline const std::string rabi_case = R"toml([equation]
type = "schroedinger"
nonlinearity = "-(abs(u)^2 + abs(v)^2)"

[fields.u]
source = "v"
initial = "sech(x)*exp(i*x/2)"
exact = "cos(t)*sech(x - t/2)*exp(i*(x/2 + 3*t/8))"

[fields.v]
source = "u"
initial = 0
exact = "-i*sin(t)*sech(x - t/2)*exp(i*(x/2 + 3*t/8))"

[grid]
x = [-30, 30]
points = 256
boundary = "periodic"
scheme = "spectral"

[time]
end = 1
tolerance = 1e-7

[output]
snapshots = 4

[observables]
moved = "integral(abs(v)^2)"
centre = "integral(x*rho)/integral(rho)"
)toml";

/// The decay rate of sin(πx) in heat.toml and pair.toml.
inline const double decay = 0.1 * std::pow(64 * std::sin(std::numbers::pi / 64), 2);

class FieldCases : public Store {
 protected:
  using Faults = std::vector<std::pair<std::string, std::string>>;

  FieldCases() {
    folder.write("pair.toml", pair_case);
    folder.write("rabi.toml", rabi_case);
  }

  /// The run ends with exit 2 and this cause, before it has made its folder.
  void expect_bad_input(const std::string& arguments, const std::string& cause) const {
    const Exit exit = run(arguments + " --out refused");
    EXPECT_EQ(exit.code, 2) << arguments;
    EXPECT_THAT(exit.err, ::testing::HasSubstr(cause)) << arguments;
    EXPECT_FALSE(folder.has("refused")) << arguments;
  }

  void expect_bad_settings(const std::string& arguments, const Faults& faults) const {
    for (const auto& [setting, cause] : faults) {
      expect_bad_input(fmt::format("{} --set '{}'", arguments, setting), cause);
    }
  }

  ArrayShape shape_of(const std::string& file) const {
    return NpyReader(folder.path() / file).shape();
  }
};

}  // namespace ahat::detail::cases
