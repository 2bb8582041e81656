// Symbols, rotation, gain, and operations on whole fields, from case files.

#include "app/fields/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::HasSubstr;

class WiderEquations : public FieldCases {
 protected:
  WiderEquations() {
    folder.write("ring.toml", R"toml([equation]
type = "heat"
diffusion = 0.1
initial = "sin(x)"
exact = "exp(-t/10)*sin(x - t)"
[grid]
x = [0, "2*pi"]
points = 16
boundary = "periodic"
scheme = "spectral"
[time]
end = 1
tolerance = 1e-8)toml");
  }
};

TEST_F(WiderEquations, AdvectionIsASymbolOrADerivative) {
  const auto by_symbol = finish("ring.toml --out a --set equation.symbol=-i*kx");
  EXPECT_LT(by_symbol["error"], 1e-7);
  EXPECT_THAT(by_symbol["covers"], HasSubstr("(diffusion and symbol)"));
  EXPECT_LT(finish("ring.toml --out b --set 'equation.source=-dx(u)'")["error"], 1e-7);
}

TEST_F(WiderEquations, ParametersKeepTheNamesOfOperationsAndWaveNumbers) {
  finish("heat.toml --out a --set equation.rate=6");
  finish("heat.toml --out b --set equation.rate=dx*kx*k2 --set 'parameters={dx=1, kx=2, k2=3}'");
  EXPECT_TRUE(folder.read("a/final.npy") == folder.read("b/final.npy"));
}

TEST_F(WiderEquations, GainAndAbsorptionFollowTheDensityAndTheTime) {
  // ρ' = 2 (t − t ρ) ρ from 1/4.
  folder.write("gain.toml", R"toml([equation]
type = "schroedinger"
gain = "t"
absorption = "t*rho"
initial = 0.5
exact = "1/sqrt(1 + 3*exp(-t^2))"
[grid]
x = [0, 1]
points = 4
boundary = "periodic"
[time]
end = 2
tolerance = 1e-8)toml");
  EXPECT_LT(finish("gain.toml")["error"], 1e-7);
  expect_bad_settings("gain.toml", {{"equation.gain=-1", "equation.gain = -1: "},
                                    {"equation.gain=i", "already multiplies it by i"},
                                    {"equation.nonlinearity=i*rho", "gain = G"},
                                    {"equation.kinetic=rho", "not semilinear"},
                                    {"equation.rotation=1", "equation.rotation = 1: "}});
}

TEST_F(WiderEquations, AFrameRotates) {
  folder.write("frame.toml", R"toml([equation]
type = "schroedinger"
rotation = 0.5
potential = "(x^2 + y^2)/2"
initial = "(x + i*y)*exp(-(x^2 + y^2)/2)"
exact = "(x + i*y)*exp(-(x^2 + y^2)/2 - 1.5*i*t)"
[grid]
x = [-7, 7]
y = [-7, 7]
points = 32
boundary = "periodic"
scheme = "spectral"
[time]
end = 0.25
steps = 5
[output]
snapshots = 0)toml");
  for (const std::string name : {"collocation", "linearly-implicit", "splitting"}) {
    EXPECT_LT(finish("frame.toml --force --set method.integrator=" + name)["error"], 1e-5) << name;
  }
}

TEST_F(WiderEquations, IllPosedInputIsRefusedAtItsKey) {
  expect_bad_settings(
      "ring.toml", {{"equation.symbol=k2^2", "equation.symbol = \"k2^2\": "},
                    {"equation.symbol=kx", "equation.symbol = \"kx\": "},
                    {"equation.symbol=x", "'x' is not available"},
                    {"equation.diffusion=u", "no method is proved stable"},
                    {"equation.source=t*random()", "no noise in time"},
                    {"equation.source=dx(dx(dx(dx(dx(dx(dx(dx(dx(u)))))))))", "at most 8 deep"}});
  expect_bad_settings("pair.toml", {{"fields.a.symbol=i*kx", "fields.a.symbol = \"i*kx\": "}});
}

TEST_F(WiderEquations, NoMethodPassesAnEquationThatIsNotSemilinear) {
  const std::string arguments = "ring.toml --out a --set 'equation.source=0.01*u^2*lap(u)'";
  for (const std::string command : {"run ", "converge --steps 4 "}) {
    const auto refusal = json_of(command + arguments, 3);
    EXPECT_EQ(refusal["status"], "refused");
    EXPECT_THAT(refusal["message"], HasSubstr("not semilinear"));
    EXPECT_TRUE(refusal["alternative"].is_null());
    EXPECT_FALSE(folder.has("a"));
  }
  const auto bypassed = finish(arguments + " --allow-unstable --check");
  EXPECT_EQ(bypassed["certified"], false);
  EXPECT_LT(bypassed["check"]["time_error"], 1e-7);
}

}  // namespace
}  // namespace ahat::detail::cases
