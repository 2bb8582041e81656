#pragma once

#include <string>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "app/program.hpp"

namespace ahat::app {

/// sin(πx) is an eigenvector of the second difference, so `exact` has no error in space.
inline const std::string heat_case = R"toml([equation]
type = "heat"
diffusion = 0.1
initial = "sin(pi*x)"
exact = "exp(-0.1*lambda*t)*sin(pi*x)"

[grid]
x = [0, 1]
points = [31]

[time]
end = 1
steps = 10

[parameters]
lambda = "(2*sin(pi*h/2)/h)^2"
h = "1/32"
)toml";

inline const std::string nls_case = R"toml([equation]
type = "schroedinger"
nonlinearity = "-rho"
initial = "exp(i*x)*sech(x)"

[grid]
x = [-20, 20]
points = [255]

[time]
end = 2
steps = 40
)toml";

/// A folder with heat.toml and nls.toml, in which the real program runs.
class InFolder : public testing::Test {
 protected:
  InFolder() {
    folder.write("heat.toml", heat_case);
    folder.write("nls.toml", nls_case);
  }

  Exit ahat(const std::string& arguments) const { return shell(folder, "ahat " + arguments); }

  /// What a command prints with --json; it must end with this exit code.
  nlohmann::json json_of(const std::string& arguments, int code = 0) const {
    const Exit exit = ahat(arguments + " --json");
    EXPECT_EQ(exit.code, code) << arguments << '\n' << exit.err;
    return nlohmann::json::parse(exit.out);
  }

  static std::string replaced(std::string text, const std::string& old, const std::string& with) {
    return text.replace(text.find(old), old.size(), with);
  }

  ScratchFolder folder;
};

}  // namespace ahat::app
