#pragma once

#include <sstream>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ahat/vector.hpp"

#include "app/program.hpp"
#include "app/write_npy.hpp"
#include "formats/npy.hpp"

namespace ahat {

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

inline const std::string symmetric_matrix = "%%MatrixMarket matrix array real symmetric\n3 3\n";

/// A folder with heat.toml and nls.toml, in which the real program runs.
class InFolder : public testing::Test {
 protected:
  InFolder() {
    folder.write("heat.toml", heat_case);
    folder.write("nls.toml", nls_case);
  }

  /// A run replaces the one before it, unless it resumes it.
  Exit ahat(std::string arguments) const {
    if (arguments.starts_with("run ") && arguments.find("--resume") == std::string::npos) {
      arguments.insert(4, "--force ");
    }
    return shell(folder, "ahat " + arguments);
  }

  /// What a command prints with --json; it must end with this exit code.
  nlohmann::json json_of(const std::string& arguments, int code = 0) const {
    const Exit exit = ahat(arguments + " --json");
    EXPECT_EQ(exit.code, code) << arguments << '\n' << exit.err;
    return nlohmann::json::parse(exit.out);
  }

  static std::string replaced(std::string text, const std::string& old, const std::string& with) {
    return text.replace(text.find(old), old.size(), with);
  }

  template <class Scalar>
  Vector<Scalar> state(const std::string& name) const {
    NpyReader file(folder.path() / name);
    Vector<Scalar> u(file.size());
    file.read(std::span(u.data(), file.size()));
    return u;
  }

  /// The numbers of a heat map's file, without its first row.
  std::vector<std::vector<double>> picture(const std::string& name) const {
    std::vector<std::vector<double>> rows;
    std::istringstream lines(folder.read(name));
    std::string line;
    for (std::getline(lines, line); std::getline(lines, line);) {
      std::istringstream cells(line);
      auto& row = rows.emplace_back();
      for (std::string cell; std::getline(cells, cell, ',');) row.push_back(std::stod(cell));
    }
    return rows;
  }

  /// mesh/a.toml: heat on (0, 1), with four linear elements and 24 times their mass.
  void write_mesh_case() const {
    folder.write("mesh/K.mtx", symmetric_matrix + "8\n-4\n0\n8\n-4\n8\n");
    folder.write("mesh/M.mtx", symmetric_matrix + "4\n1\n0\n4\n1\n4\n");
    folder.write("mesh/x.csv", "0.25\n0.5\n0.75\n");
    folder.write("mesh/a.toml", R"toml([equation]
type = "heat"
initial = "sin(pi*x)"
exact = "exp(-(8 - 4*sqrt(2))/(4 + sqrt(2))*t)*sin(pi*x)"

[matrices]
stiffness = "K.mtx"
mass = "M.mtx"
coordinates = "x.csv"

[time]
end = 1
steps = 20
)toml");
  }

  ScratchFolder folder;
};

}  // namespace ahat
