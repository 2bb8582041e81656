// Several fields, from the case file to the output.

#include "ahat/cases.hpp"

#include "app/fields/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

using SeveralFields = FieldCases;

TEST_F(SeveralFields, KeepTheOrderOfTheFileInEveryOutput) {
  const auto summary = finish("pair.toml --out a");
  EXPECT_EQ(summary["fields"], nlohmann::json({"b", "a"}));
  EXPECT_LT(summary["error"], 1e-7);
  EXPECT_THAT(summary["covers"], HasSubstr("(diffusion)"));
  EXPECT_THAT(shape_of("a/final.npy"), ElementsAre(2, 31));
  const Vector<double> u = state<double>("a/final.npy");
  EXPECT_NEAR(u[15], 1e-6 * std::sin(1) * std::exp(-decay), 1e-14);
  EXPECT_NEAR(u[31 + 15], std::cos(1) * std::exp(-decay), 1e-8);
  EXPECT_NEAR(summary["mass"]["final"], u.sum() / 32, 1e-14);

  EXPECT_EQ(dataset("a", "b", 1)[4 * 31 + 15], u[15]);
  EXPECT_NEAR(dataset("a", "a", 1)[2 * 31 + 15], std::cos(0.5) * std::exp(-decay / 2), 1e-8);
  const Hdf5File file(folder.path() / "a/solution.h5", Access::read);
  EXPECT_EQ(file.text("fields"), "b a");
  EXPECT_NEAR(picture("a/solution-2-field.csv").back()[16], u[31 + 15], 1e-6);

  folder.write("stored.toml", file.text("case"));
  finish("stored.toml --out b");
  EXPECT_TRUE(folder.read("a/final.npy") == folder.read("b/final.npy"));
  finish("heat.toml --out a --force");
  EXPECT_FALSE(folder.has("a/solution-2-field.csv"));
}

TEST_F(SeveralFields, OneNamedFieldHasAnAxisOfItsOwn) {
  finish("heat.toml --out a");
  finish("heat.toml --out b --set fields.T.rate=0");
  EXPECT_THAT(shape_of("b/final.npy"), ElementsAre(1, 31));
  EXPECT_EQ(dataset("b", "T", 1), dataset("a", "u", 1));
}

TEST_F(SeveralFields, TheWorstFieldCountsAtItsOwnSize) {
  const std::string wrong = "'fields.b.exact=2*small*sin(t)*exp(-0.1*lambda*t)*sin(pi*x)'";
  EXPECT_NEAR(finish("pair.toml --out a --set " + wrong)["error"], 0.5, 1e-7);

  folder.write("some.toml", replaced(pair_case, "exact = \"small", "#"));
  EXPECT_LT(finish("some.toml")["error"], 1e-7);

  const auto coarse = finish("pair.toml --check --set method.nodes=gauss:1");
  const double error = coarse["error"];
  EXPECT_NEAR(coarse["check"]["time_error"], error, 0.01 * error);
  const double in_space = std::expm1(0.1 * std::numbers::pi * std::numbers::pi - decay);
  EXPECT_NEAR(coarse["check"]["space_error"], in_space, 0.02 * in_space);

  const auto study = json_of("converge some.toml --steps 8,16 --set method.nodes=gauss:2");
  EXPECT_NEAR(study["runs"][1]["order"], 4, 0.1);
  EXPECT_NEAR(study["runs"][1]["in_time"]["order"], 4, 0.1);
}

TEST_F(SeveralFields, ComeFromTablesAndGoIntoMemory) {
  const std::vector<CaseTable> tables{
      {"equation", {{"type", "heat"}, {"diffusion", 0}, {"initial", 1}}},
      {"fields.q", {{"source", "p"}}},
      {"fields.p"},
      {"grid", {{"x", {0, 1}}, {"points", 4}, {"boundary", "periodic"}}},
      {"observables", {{"gap", "maximum(q - p)"}}},
      {"time", {{"end", 2}, {"steps", 2}}}};
  MemorySink sink;
  const Result result = ahat::run(Case::from_tables(tables).with("fields.q.source", "3*p"), sink);
  EXPECT_THAT(sink.fields(), ElementsAre("q", "p"));
  EXPECT_NEAR(sink.state<double>()[0], 7, 1e-12);
  EXPECT_EQ(sink.state<double>()[4], 1);
  EXPECT_NEAR(sink.observables().at("gap")[25], 3, 1e-12);
  EXPECT_NEAR(result.observables.at("gap"), 6, 1e-12);
  EXPECT_THAT(
      [] {
        Case::from_tables({{"fields.a"}, {"fields.a"}});
      },
      ThrowsMessage<InputError>(HasSubstr("taken by another field")));
}

TEST_F(SeveralFields, HaveTheirOwnWalls) {
  folder.write("walls.toml", R"toml(equation = { type = "heat" }
fields.a = { initial = 3, exact = 3 }
fields.b = { initial = "x", boundary_value = "x + t", source = 1, exact = "x + t" }
grid = { x = [0, 1], points = 7, boundary_value = 3 }
time = { end = 1, steps = 2 })toml");
  EXPECT_LT(finish("walls.toml")["error"], 1e-13);
}

TEST_F(SeveralFields, RunOnAMesh) {
  write_mesh_case();
  const auto summary = finish(
      "mesh/a.toml --out a --set fields.a.rate=0 --set 'fields.b={rate=\"1\", source=\"-a\"}'");
  EXPECT_LT(summary["error"], 1e-8);
  EXPECT_THAT(shape_of("a/final.npy"), ElementsAre(2, 3));
  expect_bad_settings(
      "mesh/a.toml --set fields.a.rate=0",
      {{"fields.a.initial=dx(x)", "fields.a.initial = \"dx(x)\": dx() in"},
       {"equation.symbol=-k2", "equation.symbol = \"-k2\": a symbol needs a grid"}});
}

TEST_F(SeveralFields, StartFromAnEarlierState) {
  finish("pair.toml --out first --set time.end=0.5 --set time.steps=5");
  finish("pair.toml --out whole");
  folder.write("on.toml", replaced(replaced(pair_case, "initial", "#"), "initial", "#"));
  const std::string start = "on.toml --set equation.initial.file=first/final.npy";
  const auto summary =
      finish(start + " --out second --set time.end=0.5 --set time.steps=5 --check");
  EXPECT_LT((state<double>("second/final.npy") - state<double>("whole/final.npy")).norm(), 1e-12);
  EXPECT_TRUE(summary["check"]["space_error"].is_null());
  expect_bad_settings(start, {{"fields.c.initial=0", "it holds 2 fields, and the case has 3"}});
}

TEST_F(SeveralFields, SteadyCoefficientsComeFromFiles) {
  for (const auto& [name, points, keys] :
       {std::tuple{"heat", 31, std::vector{"rate", "source"}},
        std::tuple{"nls", 255, std::vector{"gain", "absorption", "nonlinearity", "source"}}}) {
    write_npy(folder.path() / "c.npy", {static_cast<std::uint64_t>(points)},
              std::vector(points, 0.25));
    for (const char* key : keys) {
      const std::string start = fmt::format(
          "{}.toml --force --set time.end=0.1 --set time.steps=2 --set equation.{}", name, key);
      finish(start + "=0.25 --out a");
      finish(start + ".file=c.npy --out b");
      EXPECT_TRUE(folder.read("a/final.npy") == folder.read("b/final.npy")) << key;
    }
  }
}

TEST_F(SeveralFields, RandomNumbersFollowTheSeedOfTheirField) {
  folder.write("noise.toml", R"toml(equation = { type = "heat", initial = "random()", seed = 1 }
fields = { a = {}, b = {} }
grid = { x = [0, 1], points = 8 }
time = { end = 0 })toml");
  const auto start = [&](const std::string& options) {
    finish("noise.toml --force --out a " + options);
    return state<double>("a/final.npy");
  };
  const Vector<double> first = start("");
  const Vector<double> second = start("--set fields.b.seed=2");
  EXPECT_NE(first.head(8), first.tail(8));
  EXPECT_EQ(first.head(8), second.head(8));
  EXPECT_NE(first.tail(8), second.tail(8));
  EXPECT_EQ(start("--set equation.seed=2").tail(8), second.tail(8));

  const auto check = finish("noise.toml --check")["check"];
  EXPECT_TRUE(check["space_error"].is_null());
  EXPECT_THAT(check["space_remark"], HasSubstr("equation.initial draws random numbers"));
}

TEST_F(SeveralFields, ResumeBitForBit) {
  for (const std::string method : {"collocation", "linearly-implicit"}) {
    const std::string rabi = "rabi.toml --set time.step=0.0625 --set method.integrator=" + method;
    finish(rabi + " --force --out whole");
    finish(rabi + " --force --out a --set time.end=0.5 --set output.snapshots=2");
    finish(rabi + " --resume --out a");
    for (const char* file : {"final.npy", "diagnostics.csv", "observables.csv", "solution-2.csv"}) {
      EXPECT_TRUE(folder.read(std::string("a/") + file) ==
                  folder.read(std::string("whole/") + file))
          << file;
    }
    EXPECT_TRUE(dataset("a", "v", 2) == dataset("whole", "v", 2));
    EXPECT_EQ(dataset("a", "observables/moved", 1), dataset("whole", "observables/moved", 1));
    EXPECT_FALSE(folder.has("a/solution-edited-1.h5"));
  }
}

TEST_F(SeveralFields, AChangedCaseDoesNotResume) {
  const std::string pair =
      "pair.toml --set equation.rate=-1 --set parameters.p=1 --set 'observables.a b=p*t'";
  finish(pair + " --out a");
  for (const std::string change :
       {"fields.a.rate=0", "fields.b.seed=3", "equation.symbol=-k2", "parameters.small=1",
        "parameters.p=2", "observables.more=t", "observables.a b=t", "time.stop_when=t>5"}) {
    expect_refused(fmt::format("{} --resume --set '{}'", pair, change), "the case has changed");
  }
  folder.write("pair.toml", replaced(replaced(pair_case, "[fields.a]", "[fields.b] "),
                                     "[fields.b]\n", "[fields.a]\n"));
  expect_refused(pair + " --resume", "fields was [b, a], and is now [a, b]");
}

TEST_F(SeveralFields, BadNamesAreRefused) {
  expect_bad_settings("pair.toml",
                      {{"fields.A.rate=1", "[fields.A]: unknown field; the case has b and a"},
                       {"fields.a.source=a*c", "unknown name 'c'; this formula may depend on b, a"},
                       {"fields.a.source=u", "'u' is not available"},
                       {"fields.small.initial=1", "taken by a parameter"},
                       {"fields.sin.initial=1", "the name 'sin' is taken"},
                       {"fields.x.initial=1", "the name 'x' is taken"},
                       {"fields.node.initial=1", "solution.h5 has its own /node"},
                       {"fields.2a.initial=1", "cannot name a field"},
                       {"fields.a=1", "a field is a table"},
                       {"fields.a.type=heat", "all fields have one type"},
                       {"fields.a.sorce=1", "did you mean 'source'?"},
                       {"fields.a.gain=1", "this key is for type = \"schroedinger\""}});
  std::string many = pair_case;
  for (int k = 0; k < 15; ++k) many += fmt::format("[fields.c{}]\n", k);
  folder.write("many.toml", many);
  expect_bad_input("many.toml", "[fields.c14]: the case has 17 fields, and the limit is 16");
  folder.write("bare.toml", pair_case + "[fields.c]\n");
  expect_bad_input("bare.toml", "bare.toml:29: [fields.c]: initial is missing");
  folder.write("none.toml", heat_case + "[fields]\n");
  expect_bad_input("none.toml", "[fields] has no field");
}

TEST_F(SeveralFields, AFaultIsShownAtItsOwnLine) {
  folder.write("own.toml", replaced(pair_case, "source = \"-b/small\"", "diffusion = -1"));
  expect_bad_input("own.toml",
                   "own.toml:11: fields.a.diffusion = -1: must be finite and at least 0");
  folder.write("shared.toml", replaced(pair_case, "diffusion = 0.1", "rate = \"1/(x - 0.5)\""));
  expect_bad_input("shared.toml --set fields.b.rate=0", "shared.toml:3: equation.rate = ");
  expect_bad_input("pair.toml --set method.integrator=linearly-implicit --set fields.a.source=b^2",
                   "fields.a.source = \"b^2\": a linearly implicit method cannot take");
  expect_bad_settings("pair.toml",
                      {{"fields.a.initial=1/(x - 0.5)", "infinite at x = 0.5 (index 15)"},
                       {"fields.a.diffusion=1 + b", "uses b. If it depends on the state"},
                       {"fields.a.seed=-1", "must be at least 0"},
                       {"grid.points=1e13", "memory"}});
  EXPECT_THAT(run("pair.toml --set equation.initial=1").err, HasSubstr("has no effect"));
}

TEST_F(SeveralFields, GroundStatesTakeAMassForEachField) {
  folder.write("traps.toml", R"toml([equation]
type = "schroedinger"
initial = "exp(-x^2/3)"
[fields]
wide = { potential = "x^2/2" }
narrow = { potential = "2*x^2" }
[ground_state]
mass = { narrow = 3, wide = 2 }
[grid]
x = [-8, 8]
points = 64
scheme = "spectral"
[time]
end = 0
[observables]
narrow = "integral(abs(narrow)^2)")toml");
  const auto summary = finish("traps.toml --out a");
  EXPECT_NEAR(summary["mass"]["final"], 5, 1e-10);
  EXPECT_NEAR(summary["observables"]["narrow"], 3, 1e-10);
  EXPECT_NEAR(summary["ground_state"]["energy"], 2 * 0.5 + 3 * 1, 1e-8);
  EXPECT_NEAR(summary["ground_state"]["chemical_potentials"]["wide"], 0.5, 1e-8);
  EXPECT_NEAR(summary["ground_state"]["chemical_potentials"]["narrow"], 1, 1e-8);
  const auto extended = finish("traps.toml --out a --resume --set time.end=0.1 --set time.steps=1");
  EXPECT_EQ(extended["ground_state"], summary["ground_state"]);
  expect_refused("traps.toml --resume --set ground_state.mass.wide=1", "ground_state.mass was");

  EXPECT_NEAR(finish("traps.toml --set ground_state.mass=4")["ground_state"]["energy"], 2, 1e-8);
  expect_bad_settings("traps.toml", {{"ground_state.mass.c=1", "unknown field"},
                                     {"ground_state.mass={wide=1}", "narrow needs a mass too"},
                                     {"ground_state.mass.wide=0", "must be positive"},
                                     {"fields.wide.initial=0", "must not be 0"}});
}

}  // namespace
}  // namespace ahat::detail::cases
