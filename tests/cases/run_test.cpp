// The library's run(), against the command.

#include <array>
#include <csignal>
#include <future>

#include "ahat/cases.hpp"

#include "cases/store/fixture.hpp"

namespace ahat::detail::cases {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;

const std::vector<CaseTable> nls_tables{
    {"equation",
     {{"type", "schroedinger"}, {"nonlinearity", "-rho"}, {"initial", "exp(i*x)*sech(x)"}}},
    {"grid", {{"x", {-20, 20.0}}, {"points", {255}}}},
    {"time", {{"end", 2}, {"steps", 40}}}};

/// u' = u² from 5 has its pole at t = 0.2.
Case exploding() {
  return Case::from_text(heat_case)
      .with("equation.rate", "u")
      .with("equation.initial", 5)
      .with("equation.diffusion", 1e-6);
}

template <StateScalar Scalar>
std::vector<double> all_snapshots(const MemorySink& sink) {
  std::vector<double> values;
  for (std::size_t k = 0; k < sink.times().size(); ++k) {
    const auto u = sink.snapshot<Scalar>(k);
    const auto* first = reinterpret_cast<const double*>(u.data());
    values.insert(values.end(), first, first + u.size() * sizeof(Scalar) / sizeof(double));
  }
  return values;
}

nlohmann::json without_seconds(const std::string& summary) {
  auto json = nlohmann::json::parse(summary);
  json.erase("seconds");
  return json;
}

RunOptions stop_after(int steps) {
  return {.stop_request = [steps]() mutable -> std::optional<std::string> {
    return --steps == 0 ? std::optional("the test") : std::nullopt;
  }};
}

class Library : public Store {
 protected:
  FolderSink into(const std::string& name, EarlierRun earlier = EarlierRun::refuse) const {
    return FolderSink(folder.path() / name, earlier);
  }
};

TEST_F(Library, FileTextAndTablesGiveTheBitsOfTheCommand) {
  finish("nls.toml --out command");
  for (const Case& input : {Case::from_file(folder.path() / "nls.toml"), Case::from_text(nls_case),
                            Case::from_tables(nls_tables)}) {
    MemorySink memory;
    const Result result = ahat::run(input, memory);
    EXPECT_EQ(memory.times(), times("command"));
    EXPECT_TRUE(all_snapshots<Complex>(memory) == dataset("command", "u", 2));
    EXPECT_TRUE(memory.state<Complex>() == state<Complex>("command/final.npy"));
    EXPECT_EQ(without_seconds(result.json), without_seconds(folder.read("command/summary.json")));
    EXPECT_TRUE(result.summary.certified);
    EXPECT_EQ(result.summary.steps, 40);
  }
  FolderSink sink = into("library");
  const Result result = ahat::run(Case::from_text(nls_case), sink);
  expect_same_results("library", "command", 2);
  EXPECT_EQ(read_summary(folder.path() / "library"), result.json);
}

TEST_F(Library, MemoryHasTheGridAndTheObservablesOfItsLatestRun) {
  MemorySink sink;
  EXPECT_THROW(sink.state<double>(), InputError);
  ahat::run(Case::from_text(nls_case), sink);
  const Case plate = Case::from_text(heat_case).with("grid.y", {0, 2}).with("grid.points=[3, 7]");
  const Result result = ahat::run(plate.with("output.snapshots", 2), sink);
  EXPECT_FALSE(sink.is_complex());
  EXPECT_THAT(sink.times(), ElementsAre(0, 0.5, 1));
  EXPECT_THAT(sink.shape(), ElementsAre(3, 7));
  EXPECT_THAT(sink.coordinates().at(0), ElementsAre(0.25, 0.5, 0.75));
  EXPECT_EQ(sink.coordinates().at(1).size(), 7);
  EXPECT_DOUBLE_EQ(sink.observables().at("maximum").at(1), sink.snapshot<double>(1).maxCoeff());
  EXPECT_EQ(sink.observables().at("mass").back(), without_seconds(result.json)["mass"]["final"]);
  EXPECT_THROW(sink.snapshot<Complex>(0), InputError);
  EXPECT_THROW(sink.snapshot<double>(3), InputError);

  ahat::run(plate.with("output.snapshots", 0), sink);
  EXPECT_THAT(sink.times(), ElementsAre(1));
}

TEST_F(Library, RefusesSnapshotsThatDoNotFitInMemory) {
  MemorySink sink;
  const Case large = Case::from_text(heat_case).with("grid.points", 1e6);
  EXPECT_THAT([&] { ahat::run(large.with("output.snapshots", 1e6), sink); },
              ThrowsMessage<InputError>(HasSubstr("output.snapshots")));
}

TEST_F(Library, PathsStartFromTheFolderOfTheName) {
  write_npy(folder.path() / "data/u.npy", {31}, std::vector<double>(31, 0.5));
  const Case input = Case::from_text(heat_case, folder.path() / "data/rod.toml");
  EXPECT_EQ(input.name(), "rod");
  MemorySink sink;
  ahat::run(input.with("equation.initial", CaseValue::file("u.npy")), sink);
  EXPECT_TRUE(sink.snapshot<double>(0) == Vector<double>::Constant(31, 0.5));
}

TEST_F(Library, PrintsNothingAndLeavesSignalsAlone) {
  const auto handlers = [] {
    std::vector<void (*)(int)> all;
    for (int number = 1; number < NSIG; ++number) {
      struct sigaction action {};
      sigaction(number, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  std::vector<std::string> warnings;
  int changes = 0;
  const RunOptions options{
      .check = true,
      .progress = [&](std::string_view, double) { changes += handlers() != before; },
      .warning = [&](const std::string& warning) { warnings.push_back(warning); }};
  const Case heat = Case::from_text(heat_case);

  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  FolderSink sink = into("a", EarlierRun::resume);
  const Result result = ahat::run(heat.allowing_unstable(), sink, options);
  MemorySink memory;
  EXPECT_THROW(ahat::run(exploding(), memory), RunError);
  converge(heat, {2, 4}, {.folder = folder.path() / "study"});
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");

  EXPECT_EQ(changes, 0);
  EXPECT_EQ(handlers(), before);
  EXPECT_THAT(warnings, Contains(StartsWith("not certified")));
  EXPECT_EQ(warnings, result.warnings);
  EXPECT_TRUE(result.check.value().space.error.has_value());
}

TEST_F(Library, ThrowsTheMessagesOfTheCommand) {
  const std::string file = folder.path() / "heat.toml";
  const auto printed = [&](const std::string& assignment, const std::string& lead) {
    const std::string err = run(file + " --set " + assignment).err;
    EXPECT_THAT(err, StartsWith(lead));
    return err.substr(lead.size(), err.size() - lead.size() - 1);
  };
  MemorySink sink;
  for (const std::string assignment : {"time.stpes=3", "grid.y=1", "equation.rate=1+", "steps"}) {
    EXPECT_THAT([&] { ahat::run(Case::from_file(file).with(assignment), sink); },
                ThrowsMessage<InputError>(printed(assignment, "ahat: error: ")));
  }
  EXPECT_THAT([&] { ahat::run(Case::from_file(file).with("method.nodes", "1/4,1/3"), sink); },
              ThrowsMessage<StabilityError>(printed("method.nodes=1/4,1/3", "ahat: refused: ")));
  EXPECT_THAT(sink.times(), IsEmpty());
}

TEST_F(Library, NamesThePlaceOfAFaultInTextAndTables) {
  const auto fails_with = [](const std::string& text) {
    return ThrowsMessage<InputError>(StartsWith(text));
  };
  MemorySink sink;
  EXPECT_THAT([] { Case::from_text("[time]\nend = 1;"); }, fails_with("case.toml:2:"));
  EXPECT_THAT([] { Case::from_tables({{"tiem"}}); }, fails_with("case: unknown table [tiem]"));
  const std::vector<CaseTable> twice{{"time", {{"end", 1}, {"end", 2}}}};
  EXPECT_THAT([&] { Case::from_tables(twice); }, fails_with("case: time.end = 2: is given twice"));
  std::vector<CaseTable> endless = nls_tables;
  endless.back().keys.front().second = HUGE_VAL;
  EXPECT_THAT([&] { ahat::run(Case::from_tables(endless, "mine"), sink); },
              fails_with("mine: time.end = inf: must be finite"));
  EXPECT_THROW(read_summary(folder.path()), InputError);
}

TEST_F(Library, ABlowUpThrowsAndLeavesTheLastGoodState) {
  MemorySink sink;
  try {
    ahat::run(exploding().with("time.tolerance", 1e-6), sink);
    FAIL() << "the run has reached its end";
  } catch (const RunError& error) {
    EXPECT_EQ(error.failure(), Failure::blow_up);
    EXPECT_NEAR(error.summary().time, 0.2, 1e-3);
    EXPECT_EQ(without_seconds(error.result().json)["message"], error.what());
  }
  EXPECT_LT(sink.times().back(), 0.201);
  EXPECT_GT(sink.state<double>().maxCoeff(), 1e3);
}

TEST_F(Library, ACallbackStopsARunAndAFolderResumesIt) {
  const Case input = Case::from_text(nls_case);
  MemorySink memory;
  const Result stopped = ahat::run(input, memory, stop_after(10));
  EXPECT_EQ(stopped.stopped_by, "the test");
  EXPECT_EQ(stopped.message, "stopped by the test at t = 0.5, after 10 steps");
  EXPECT_EQ(without_seconds(stopped.json)["status"], "interrupted");
  EXPECT_EQ(memory.times().size(), 13);

  FolderSink first = into("a");
  ahat::run(input, first, stop_after(10));
  EXPECT_FALSE(folder.has("a/final.npy"));
  EXPECT_THAT([&] { ahat::run(input, first); },
              ThrowsMessage<InputError>(HasSubstr("holds an earlier run")));

  std::vector<std::string> events;
  FolderSink second = into("a", EarlierRun::resume);
  const Result resumed =
      ahat::run(input, second,
                {.note = [&](const std::string& note) { events.push_back(note); },
                 .stoppable = [&](bool now) { events.emplace_back(now ? "on" : "off"); }});
  EXPECT_FALSE(resumed.stopped_by.has_value());
  EXPECT_THAT(events, ElementsAre("resuming at t = 0.5, after 10 steps", "on", "off"));
  finish("nls.toml --out whole");
  expect_same_results("a", "whole", 2);
}

TEST_F(Library, AnExceptionFromACallbackReleasesTheFolder) {
  FolderSink sink = into("a", EarlierRun::resume);
  const RunOptions throwing{
      .progress = [](std::string_view, double) { throw std::range_error(""); }};
  EXPECT_THROW(ahat::run(Case::from_text(heat_case), sink, throwing), std::range_error);
  EXPECT_EQ(ahat::run(Case::from_text(heat_case), sink).summary.time, 1);
}

TEST_F(Library, TwoThreadsRunTwoCasesAtOnce) {
  const Case nls = Case::from_text(nls_case).with("time.tolerance", 1e-6);
  const std::array cases{nls, nls.with("grid.scheme", "spectral").with("grid.points", 201)};
  const auto solve = [](const Case& input, const RunOptions& options) {
    MemorySink sink;
    ahat::run(input, sink, options);
    return all_snapshots<Complex>(sink);
  };

  // Neither takes its first step before the other is about to.
  std::array<std::promise<void>, 2> ready;
  const auto start = [&](int own) {
    const auto wait = [&ready, own](bool starts) {
      if (!starts) return;
      ready[own].set_value();
      EXPECT_EQ(ready[1 - own].get_future().wait_for(std::chrono::minutes(1)),
                std::future_status::ready);
    };
    return std::async(std::launch::async, solve, cases[own], RunOptions{.stoppable = wait});
  };
  std::array together{start(0), start(1)};
  for (std::size_t k = 0; k < cases.size(); ++k) {
    EXPECT_TRUE(together[k].get() == solve(cases[k], {}));
  }
}

TEST_F(Library, ConvergeGivesTheTableOfTheCommand) {
  const Case input = Case::from_file(folder.path() / "heat.toml").with("method.nodes", "gauss:1");
  const Convergence study = converge(input, {20, 10}, {.folder = folder.path() / "study"});
  EXPECT_EQ(study.text, ahat("converge heat.toml --steps 10,20 --set method.nodes=gauss:1").out);
  ASSERT_EQ(study.runs.size(), 2);
  EXPECT_EQ(study.runs[0].steps, 10);
  EXPECT_NEAR(study.runs[1].order.value(), 2, 0.01);
  EXPECT_EQ(read_summary(folder.path() / "study"), study.json);
  EXPECT_TRUE(folder.has("study/report.html"));

  for (const std::vector<std::int64_t>& steps : {std::vector<std::int64_t>{}, {0}, {4, 4}}) {
    EXPECT_THROW(converge(input, steps), InputError);
  }
}

}  // namespace
}  // namespace ahat::detail::cases
