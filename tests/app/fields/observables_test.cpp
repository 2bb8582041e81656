#include "app/fields/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

using Observables = FieldCases;

TEST_F(Observables, AreMeasuredAtEachSnapshot) {
  const auto summary = finish("rabi.toml --out a");
  EXPECT_LT(summary["error"], 1e-6);
  EXPECT_NEAR(summary["observables"]["centre"], 0.5, 1e-6);
  EXPECT_THAT(folder.read("a/diagnostics.csv"),
              StartsWith("time,mass,energy,maximum,moved,centre\n"));
  const auto rows = picture("a/diagnostics.csv");
  const std::vector<double> moved = dataset("a", "observables/moved", 1);
  ASSERT_EQ(moved.size(), 5U);
  for (std::size_t k = 0; k < moved.size(); ++k) {
    EXPECT_NEAR(moved[k], 2 * std::pow(std::sin(rows[k][0]), 2), 1e-6);
    EXPECT_EQ(rows[k][4], moved[k]);
  }
  EXPECT_EQ(summary["observables"]["moved"], moved.back());
  EXPECT_THAT(folder.read("a/observables.csv"), HasSubstr(fmt::format("moved,,0.25,{}", moved[1])));
}

TEST_F(Observables, NamesStayText) {
  folder.write("odd.toml", heat_case + R"toml([observables]
"<script>a/b, \"c\"" = "t"
"=1+1" = "2*t"
"." = "3*t"
"" = "4*t"
"line\nbreak.file" = "5*t"
)toml");
  const auto summary = finish("odd.toml --out a --set output.snapshots=1");
  EXPECT_EQ(summary["observables"]["<script>a/b, \"c\""], 1);
  EXPECT_THAT(folder.read("a/diagnostics.csv"),
              HasSubstr("maximum,\"<script>a/b, \"\"c\"\"\",'=1+1,.,,\"line\nbreak.file\"\n"));
  double value = 0;
  for (const std::string name : {"<script>a%2Fb, \"c\"", "=1+1", "%2E", "%", "line%0Abreak.file"}) {
    EXPECT_THAT(dataset("a", "observables/" + name, 1), ElementsAre(0, ++value));
  }
  for (const char* file : {"a/report.html", "a/solution.xdmf"}) {
    EXPECT_THAT(folder.read(file), Not(HasSubstr("<script>")));
  }
  folder.write("stored.toml", Hdf5File(folder.path() / "a/solution.h5", Access::read).text("case"));
  EXPECT_THAT(run("stored.toml --out a --resume").err, HasSubstr("finished already"));
}

TEST_F(Observables, OneThatIsNotFiniteIsNullWithAWarning) {
  const auto summary =
      finish("heat.toml --set 'observables={never=\"log(-maximum(u))\", late=\"1/(1 - t)\"}'");
  EXPECT_TRUE(summary["observables"]["never"].is_null());
  EXPECT_TRUE(summary["observables"]["late"].is_null());
  EXPECT_THAT(summary["warnings"].get<std::vector<std::string>>(),
              ElementsAre(HasSubstr("'never' is not finite at t = 0"),
                          HasSubstr("'late' is not finite at t = 1")));
}

TEST_F(Observables, ARunOfNoStepsKeepsThemWhenItIsExtended) {
  const std::string probe = "heat.toml --out a --set 'observables.middle=at(u, 0.5)'";
  finish(probe + " --set time.end=0");
  EXPECT_THAT(run(probe + " --set time.end=0 --resume").err, HasSubstr("finished already"));
  finish(probe + " --resume --set output.snapshots=1");
  EXPECT_THAT(dataset("a", "observables/middle", 1),
              ElementsAre(DoubleNear(1, 1e-14), DoubleNear(std::exp(-decay), 1e-8)));
}

TEST_F(Observables, BadOnesAreRefused) {
  expect_bad_settings("rabi.toml", {{"observables.mass=t", "the name is taken"},
                                    {"observables.a=rho", "reduce it with integral()"},
                                    {"observables.a=integral(u)", "is complex"},
                                    {"observables.a=integral(y)", "grid.y is not given"},
                                    {"observables.a={b=1}", "goes between quotes"},
                                    {"observables." + std::string(81, 'a') + "=t", "at most 80"}});
}

}  // namespace
}  // namespace ahat::detail::cases
