#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>
#include <vector>

#include <fmt/format.h>

#include "app/command/fixture.hpp"
#include "formats/npy.hpp"

namespace ahat::app {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

const std::string trap_case = R"toml([equation]
type = "schroedinger"
potential = "(x^2 + 4*y^2)/2"
initial = "exp(-x^2 - y^2/3)"

[ground_state]

[grid]
x = [-8, 8]
y = [-6, 6]
points = [40, 48]
boundary = "periodic"
scheme = "spectral"

[time]
end = 0
)toml";

/// Each test runs with both integrators.
class EachIntegrator : public InFolder, public testing::WithParamInterface<std::string> {
 protected:
  nlohmann::json run(const std::string& arguments, int code = 0) const {
    return json_of("run " + arguments + " --set method.integrator=" + GetParam(), code);
  }
};

INSTANTIATE_TEST_SUITE_P(Run, EachIntegrator, testing::Values("collocation", "linearly-implicit"));

TEST_P(EachIntegrator, GivesEachAxisOfABoxItsBoundaryAndEachSchemeItsSymbol) {
  folder.write("a.toml", R"toml(
    equation.type = "heat"
    equation.diffusion = 0.01
    equation.initial = "sin(pi*x)*cos(pi*y/2)*sin(2*pi*z/3)"
    equation.exact = "sin(pi*x)*cos(pi*y/2)*sin(2*pi*z/3)*exp(-0.01*lambda*t)"
    time = { end = 1, steps = 20 }
    [grid]
    x = [0, 1]
    y = [0, 2]
    z = [0, 3]
    points = [7, 6, 5]
    boundary = ["dirichlet", "neumann", "periodic"])toml");
  std::map<std::string, double> lambda;
  for (const auto& [k, h] : {std::pair{pi, 1.0 / 8}, {pi / 2, 2.0 / 6}, {2 * pi / 3, 3.0 / 5}}) {
    lambda["fd2"] += (2 - 2 * std::cos(k * h)) / (h * h);
    lambda["fd4"] += (15 - 16 * std::cos(k * h) + std::cos(2 * k * h)) / (6 * h * h);
    lambda["spectral"] += k * k;
  }
  for (const auto& [scheme, value] : lambda) {
    auto json =
        run(fmt::format("a.toml --set grid.scheme={} --set parameters.lambda={}", scheme, value));
    EXPECT_LT(json["error"], 1e-11) << scheme;
  }
  EXPECT_EQ(NpyReader(folder.path() / "out/a/final.npy").shape(), (ArrayShape{7, 6, 5}));
  EXPECT_NEAR(state<double>("out/a/final.npy")[(3 * 6 + 0) * 5 + 1],
              std::cos(pi / 12) * std::sin(0.4 * pi) * std::exp(-0.01 * lambda["spectral"]), 1e-11);
}

TEST_P(EachIntegrator, ImposesRealAndComplexDataThatChangeInTime) {
  const auto error_of = [&](const std::string& file, const std::string& u) {
    return run(
        fmt::format("{0} --set 'grid.x=[0,1]' --set 'grid.y=[1,2]' --set grid.points=9"
                    " --set 'equation.initial={1}' --set 'equation.exact={1}'"
                    " --set 'grid.boundary_value={1}'",
                    file, u))["error"];
  };
  EXPECT_LT(error_of("heat.toml", "x^2 + 2*y^2 + 0.6*t"), 1e-12);
  EXPECT_LT(error_of("nls.toml --set equation.nonlinearity=0", "x^2 + i*y^2 + (i - 1)*t"), 1e-12);
}

TEST_P(EachIntegrator, MeetsATolerance) {
  for (const double tolerance : {1e-4, 1e-7, 1e-10}) {
    auto json =
        run(fmt::format("heat.toml --set time.tolerance={} --set equation.rate=cos\\(9*t\\)"
                        " --set 'equation.exact=exp(sin(9*t)/9 - 0.1*lambda*t)*sin(pi*x)'",
                        tolerance));
    EXPECT_LT(json["error"], 10 * tolerance);
    EXPECT_EQ(json["time"], 1.0);
  }
  EXPECT_THAT(folder.read("out/heat/steps.csv"), HasSubstr("step size"));
  EXPECT_THAT(ahat("run heat.toml --set time.tolerance=1e-3").out, HasSubstr(" rejected"));
  run("heat.toml");
  EXPECT_FALSE(folder.has("out/heat/steps.csv"));
}

TEST_P(EachIntegrator, DoesNotRingOnRoughHeatDataByDefault) {
  for (const std::string pace : {"steps=4", "tolerance=1e-2"}) {
    run("heat.toml --set grid.points=999 --set 'equation.initial=abs(x - 0.5) < 0.2' --set time." +
        pace);
    const Vector<double> u = state<double>("out/heat/final.npy");
    const Vector<double> bend = u.head(997) - 2 * u.segment(1, 997) + u.tail(997);
    EXPECT_LT(bend.cwiseAbs().maxCoeff(), 1e-5) << pace;  // 2.8e-6 for the exact solution
  }
}

TEST_P(EachIntegrator, KeepsSchroedingersMassAtALooseToleranceByDefault) {
  auto mass = run("nls.toml --set time.tolerance=1e-2")["mass"];
  EXPECT_NEAR(mass["final"], mass["initial"], 1e-11);
}

TEST_P(EachIntegrator, EndsATrueBlowUpWithItsTime) {
  auto json =
      run("heat.toml --set equation.diffusion=1 --set equation.rate=u^2"
          " --set 'equation.initial=100*sin(pi*x)' --set time.tolerance=1e-6",
          4);
  EXPECT_EQ(json["status"], "blow-up");
  // Between the times at which u' = u³ and u' = u³ − 100u blow up from 100.
  EXPECT_GT(json["time"], 5e-5);
  EXPECT_LT(json["time"], 5.03e-5);
  EXPECT_THAT(json["message"], HasSubstr("at t = 5.0"));
  EXPECT_LT(json["steps"],
            15000);  // It is followed far below the rounding of t, as an ignition is.
}

TEST_P(EachIntegrator, LeavesAGroundStateAtRest) {
  folder.write("a.toml", trap_case);
  auto json =
      run("a.toml --set time.end=0.5 --set time.steps=20 --set ground_state.mass=3"
          " --set 'equation.exact=sqrt(3*sqrt(2)/pi)*exp(-x^2/2 - y^2 - 1.5*i*t)'");
  EXPECT_NEAR(json["ground_state"]["energy"], 4.5, 1e-9);
  EXPECT_NEAR(json["ground_state"]["chemical_potential"], 1.5, 1e-9);
  EXPECT_NEAR(json["energy"]["initial"], 4.5, 1e-9);
  EXPECT_NEAR(json["mass"]["initial"], 3, 1e-13);
  EXPECT_LT(json["error"], 1e-7);
}

TEST_P(EachIntegrator, SolvesOnAMeshWhateverFormItsArraysHave) {
  // sin(πx) is an eigenvector of linear elements too.
  write_mesh_case();
  EXPECT_LT(run("mesh/a.toml")["error"], 1e-10);

  std::string values = "u\n";
  std::string named = "node;Y;X\n";
  for (const double x : {0.25, 0.5, 0.75}) {
    values += fmt::format("{}\n", std::sin(pi * x));
    named += fmt::format("{};7;{}\n", 4 * x, x);
  }
  folder.write("mesh/u.csv", values);
  folder.write("mesh/named.csv", named);
  write_npy(folder.path() / "mesh/x.npy", {3}, std::vector{0.25, 0.5, 0.75});
  write_npy(folder.path() / "mesh/xy.dat", {3, 2}, std::vector{0.25, 1.0, 0.5, 3.0, 0.75, 2.0});
  for (const std::string setting :
       {"matrices.coordinates=named.csv", "matrices.coordinates.file=x.npy",
        "matrices.coordinates=xy.dat", "equation.initial.file=u.csv"}) {
    EXPECT_LT(run("mesh/a.toml --set " + setting)["error"], 1e-10) << setting;
  }
}

using Problems = InFolder;

TEST_F(Problems, AMeshNeedsOnlyItsStiffness) {
  folder.write("K.mtx", "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n0 1\n1 0\n");
  folder.write("parts.csv", "node,Im,Re\n1,0,1\n2,1,0\n");
  folder.write("a.toml", R"toml(
    equation = { type = "schroedinger", initial = { file = "parts.csv" }, potential = "2*t" }
    matrices.stiffness = "K.mtx"
    time = { end = 1, tolerance = 1e-9 })toml");
  EXPECT_EQ(json_of("run a.toml")["nodes"], "gauss:3");
  const Vector<Complex> u = state<Complex>("out/a/final.npy");
  EXPECT_LT(std::abs(u[0] - std::polar(1.0, -2.0)), 1e-8);
  EXPECT_LT(std::abs(u[1] - Complex(0, 1) * u[0]), 1e-8);
  EXPECT_THAT(folder.read("out/a/solution.csv"), HasSubstr("index"));
}

TEST_F(Problems, TheDefaultMethodFollowsTheProblemAndTheTolerance) {
  const std::string implicit = " --set method.integrator=linearly-implicit";
  const std::string large = " --set grid.points=1000001 --set output.snapshots=0";
  const std::tuple<std::string, double, std::string> rows[] = {
      {"heat.toml", 1e-4, "radau:3"},
      {"heat.toml", 1e-7, "radau:4"},
      {"heat.toml", 1e-9, "radau:5"},
      {"heat.toml", 9e-10, "radau:6"},
      {"nls.toml", 1e-5, "gauss:4"},
      {"nls.toml", 9e-6, "gauss:6"},
      {"nls.toml --set equation.damping=0.1", 1e-5, "radau:4"},
      {"nls.toml --set equation.absorption=1", 1e-5, "gauss:4"},
      {"heat.toml" + implicit, 1e-6, "radau:4"},
      {"nls.toml" + implicit, 9e-7, "gauss:6"},
      {"heat.toml" + large, 1e-10, "radau:3"},
      {"heat.toml" + large + implicit, 1e-10, "radau:4"}};
  for (const auto& [arguments, tolerance, nodes] : rows) {
    EXPECT_EQ(json_of(fmt::format("run {} --set time.end=0 --set time.tolerance={}", arguments,
                                  tolerance))["nodes"],
              nodes)
        << arguments;
  }
}

TEST_F(Problems, StiffAllenCahnTakesFewSteps) {
  folder.write("a.toml", R"toml(
    equation = { type = "heat", rate = "1e4*(1 - u^2)", initial = "0.5*sin(pi*x)" }
    grid = { x = [-1, 1], points = [1023] }
    time = { end = 1, tolerance = 1e-6 })toml");
  auto json = json_of("run a.toml");
  EXPECT_LT(json["steps"].get<int>() + json["rejected_steps"].get<int>(), 500);
  // The steady wall in the middle is tanh(x √(10⁴/2)).
  EXPECT_NEAR(state<double>("out/a/final.npy")[511 + 8], std::tanh(std::sqrt(5e3) * 8 / 512), 2e-3);
}

TEST_F(Problems, AGroundStateAloneNeedsNoStepsAndComesAfterTheGate) {
  folder.write("a.toml", trap_case);
  EXPECT_FALSE(json_of("run a.toml --set method.nodes=1/4,1/3", 3).contains("ground_state"));
  auto json = json_of("run a.toml");
  EXPECT_EQ(json["steps"], 0);
  EXPECT_NEAR(json["energy"]["final"], 1.5, 1e-9);
  EXPECT_LT(json_of("run a.toml --set ground_state.tolerance=1e-3")["ground_state"]["steps"],
            json["ground_state"]["steps"]);
  EXPECT_THAT(ahat("run a.toml").out, HasSubstr("chemical potential 1.5,"));
}

TEST_F(Problems, AGroundStateThatCannotBeFoundIsAFailure) {
  const std::string arguments =
      " nls.toml --set ground_state.mass=100 --set 'equation.nonlinearity=sqrt(1 - rho)'";
  auto json = json_of("run" + arguments, 4);
  EXPECT_EQ(json["status"], "solver-failed");
  EXPECT_THAT(json["message"], HasSubstr("ground state"));
  EXPECT_FALSE(folder.has("out/nls/final.npy"));
  EXPECT_EQ(json_of("converge --steps 2,4" + arguments, 4)["message"], json["message"]);
}

TEST_F(Problems, ConvergeMeasuresTheOrderOnABoxFromItsGroundStateAndOnAMesh) {
  folder.write("a.toml", trap_case);
  write_mesh_case();
  for (const std::string arguments :
       {"a.toml --set time.end=1 --set 'equation.exact=(2/pi^2)^0.25*exp(-x^2/2 - y^2 - 1.5*i*t)'",
        "mesh/a.toml"}) {
    auto json = json_of("converge --steps 4,8 --threads 1 --set method.nodes=gauss:2 " + arguments);
    EXPECT_NEAR(json["runs"][1]["order"], 4, 0.05) << arguments;
  }
}

TEST_F(Problems, AFieldFromAFileHasXFirstAndThreadsChangeNothing) {
  const std::string run = "run heat.toml --set 'grid.y=[0,1]' --set equation.rate=-u^2 ";
  folder.write("u.txt", "1 2 3\n4 5 6\n");
  json_of(run + "--set 'grid.points=[2,3]' --set equation.initial.file=u.txt --set time.end=0");
  EXPECT_EQ(state<double>("out/heat/final.npy"), Vector<double>::LinSpaced(6, 1, 6));

  json_of(run + "--set grid.points=255 --set time.steps=2 --threads 1 --out one");
  json_of(run + "--set grid.points=255 --set time.steps=2 --threads 2 --out two");
  EXPECT_LT((state<double>("one/final.npy") - state<double>("two/final.npy")).norm(), 1e-11);
}

TEST_F(Problems, PicturesOfABoxAreItsMidPlanesAtThreeTimes) {
  json_of(
      "run heat.toml --set 'grid.y=[0,2]' --set 'grid.z=[0,4]' --set 'grid.points=[3,7,599]'"
      " --set equation.diffusion=0 --set equation.source=1000 --set time.steps=1"
      " --set 'equation.initial=x + 10*y + 100*(abs(z - 2) < 1e-3)'");
  const auto first = picture("out/heat/solution-field.csv");
  ASSERT_EQ(first.size(), 7);
  for (const auto& row : first) EXPECT_NEAR(row.at(1), 0.25 + 10 * row[0] + 100, 1e-4);
  const auto middle = picture("out/heat/solution-field-5.csv");
  EXPECT_LT(middle.size(), 481);
  EXPECT_NEAR(middle.front().at(3), 0.75 + 10 + 500, 1e-4);
  EXPECT_NEAR(picture("out/heat/solution-field-9.csv").front().at(1), 0.5 + 2.5 + 1000, 1e-4);

  json_of("run heat.toml");
  EXPECT_FALSE(folder.has("out/heat/solution-field-9.csv"));
}

TEST_F(Problems, ThePictureOfAMeshFillsItAndNothingElse) {
  json_of("run \"$source/examples/l-shape/l-shape.toml\" --set time.end=0");
  int blank = 0;
  int all = 0;
  for (const auto& row : picture("out/l-shape/solution-field.csv")) {
    const auto gap =
        std::find_if(row.begin() + 1, row.end(), [](double u) { return std::isnan(u); });
    const auto end = std::find_if(gap, row.end(), [](double u) { return !std::isnan(u); });
    EXPECT_TRUE(std::none_of(end, row.end(), [](double u) { return std::isnan(u); })) << row[0];
    blank += static_cast<int>(end - gap);
    all += static_cast<int>(row.size()) - 1;
  }
  EXPECT_NEAR(static_cast<double>(blank) / all, 0.25, 0.03);
}

class Example : public InFolder {
 protected:
  nlohmann::json run(const std::string& name, const std::string& arguments = "") const {
    auto json =
        json_of(fmt::format("run \"$source/examples/{}.toml\" --out a {}", name, arguments));
    EXPECT_EQ(json["certified"], true);
    return json;
  }

  static double drift(const nlohmann::json& ends) {
    return std::abs(ends["final"].get<double>() / ends["initial"].get<double>() - 1);
  }
};

TEST_F(Example, Soliton) { EXPECT_LT(run("soliton")["error"], 1e-3); }

TEST_F(Example, AllenCahn) {
  auto energy = run("allen-cahn")["energy"];
  EXPECT_LT(energy["final"], energy["initial"]);
  EXPECT_NEAR(state<double>("a/final.npy").maxCoeff(), 1, 1e-3);
}

TEST_F(Example, SolitonCollision) {
  auto json = run("soliton-collision");
  EXPECT_LT(json["error"], 1e-7);
  EXPECT_NEAR(json["mass"]["final"], 4, 1e-10);
}

TEST_F(Example, Condensate) {
  auto json = run("condensate");
  EXPECT_NEAR(json["mass"]["final"], 1, 1e-11);
  EXPECT_GT(json["energy"]["final"], json["energy"]["initial"]);

  // The virial theorem in two dimensions: the trap holds half of the ground state's energy.
  const double energy = run("condensate", "--set time.end=0")["ground_state"]["energy"];
  const Vector<double> rho = state<Complex>("a/final.npy").cwiseAbs2();
  const auto square = [](Index j) { return std::pow(static_cast<double>(j) / 6 - 8, 2); };
  double trap = 0;
  for (Index j = 0; j < rho.size(); ++j)
    trap += (square(j / 96) + square(j % 96)) / 2 * rho[j] / 36;
  EXPECT_NEAR(trap, energy / 2, 1e-7);
}

TEST_F(Example, AllenCahn2D) {
  // The mass is twice the drop's area, less the square's.
  auto mass = run("allen-cahn-2d")["mass"];
  const double lost = (mass["initial"].get<double>() - mass["final"].get<double>()) / 2;
  EXPECT_NEAR(lost / (2 * pi * 0.0005 * 80), 1, 0.02);
}

TEST_F(Example, HeatedRod) {
  EXPECT_LT(run("heated-rod")["error"], 1e-5);
  EXPECT_NEAR(state<double>("a/final.npy")[499], 0.5255, 5e-5);
}

TEST_F(Example, WavePacket3D) {
  auto json = run("wave-packet-3d");
  EXPECT_LT(json["error"], 1e-5);
  EXPECT_NEAR(json["energy"]["final"], 1.5 + (1.5 * 1.5 + 1) / 2, 1e-8);
}

TEST_F(Example, LShape) {
  auto json = run("l-shape/l-shape");
  EXPECT_LT(drift(json["mass"]), 1e-12);
  EXPECT_LT(drift(json["energy"]), 1e-6);
}

}  // namespace
}  // namespace ahat::app
