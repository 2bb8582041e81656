#include "orders/measure.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <string_view>

#include <fmt/format.h>

#include "accuracy/study.hpp"
#include "counterexamples/test_problem.hpp"
#include "layers.hpp"

namespace ahat::benchmarks {
namespace {

std::vector<std::string> members(std::string_view family, int fewest, int most) {
  std::vector<std::string> names;
  for (int s = fewest; s <= most; ++s) names.push_back(fmt::format("{}:{}", family, s));
  return names;
}

double usable_error(const cases::StudyRun& run) {
  if (!run.against_reference) return HUGE_VAL;
  const cases::Measurement& measured = *run.against_reference;
  return measured.limit == cases::Limit::none ? measured.error : NAN;
}

template <class Scalar>
Convergence converge(const cases::DiscreteProblem<Scalar>& discrete,
                     const cases::Integrator& integrator) {
  const cases::Study study =
      cases::study_convergence<Scalar>({discrete.problem,
                                        discrete.initial,
                                        cases::test_end_time,
                                        integrator,
                                        {step_counts.begin(), step_counts.end()}});
  if (!study.reference) throw std::runtime_error("no reference for " + integrator.describe());
  Convergence convergence{{}, study.reference->accuracy};
  for (const cases::StudyRun& run : study.runs) convergence.errors.push_back(usable_error(run));
  return convergence;
}

Record measure_method(const std::string& name, bool linearly_implicit,
                      cases::TestEquation equation) {
  const cases::Integrator integrator =
      name == "besse" ? cases::Integrator{name, besse().method(), besse()}
                      : cases::integrator_for(nodes(name), linearly_implicit, equation);
  Record record{name, linearly_implicit, equation, !integrator.allow_unstable, integrator.order()};
  for (const std::int64_t points : meshes) {
    record.by_mesh.push_back(
        std::visit([&](const auto& discrete) { return converge(discrete, integrator); },
                   cases::discretise({equation, points, half_width, true})));
  }
  return record;
}

}  // namespace

// Collocation stops where a higher order would reach rounding before it shows.
std::vector<Family> families() {
  const std::vector<std::string> examples{"1/3,2/3",
                                          "0,1",
                                          "0,1/3,2/3,1",
                                          "1/4,1/3",
                                          "1/4,1/3,1/2,2/3,3/4",
                                          "1/4,1/2-sqrt(7)/14,1/2,1/2+sqrt(7)/14,3/4"};
  std::vector<std::string> relaxations = members("gauss", 1, 6);
  relaxations.emplace_back("besse");
  return {{"gauss", "Gauss", members("gauss", 1, 4), relaxations, true},
          {"radau", "Radau IIA", members("radau", 1, 4), members("radau", 1, 6)},
          {"lobatto", "Lobatto IIIA", members("lobatto", 2, 5), members("lobatto", 2, 6)},
          {"chebyshev", "Chebyshev", members("chebyshev", 2, 6), members("chebyshev", 2, 6)},
          {"uniform", "Uniform", members("uniform", 2, 6), members("uniform", 2, 6)},
          {"radau-left", "Radau with a node at 0", members("radau-left", 2, 4),
           members("radau-left", 2, 4)},
          {"examples", "The examples of Dujardin and Lacroix-Violet", examples, examples, true}};
}

bool Convergence::diverges() const {
  const auto grows = [](double before, double after) { return after > 1 || after > 2 * before; };
  return std::ranges::adjacent_find(errors, grows) != errors.end();
}

std::optional<double> Convergence::order() const {
  for (std::size_t k = errors.size() - 1; k > 0 && !diverges(); --k) {
    if (errors[k] < 1 && errors[k - 1] < 1) {
      const double ratio =
          static_cast<double>(step_counts[k]) / static_cast<double>(step_counts[k - 1]);
      return std::log(errors[k - 1] / errors[k]) / std::log(ratio);
    }
  }
  return std::nullopt;
}

FamilyRecords measure(const Family& family) {
  fmt::print(stderr, "Measuring the orders of: {}\n", family.title);
  FamilyRecords result{family, {}};
  for (const bool linearly_implicit : {false, true}) {
    for (const std::string& name :
         linearly_implicit ? family.linearly_implicit : family.collocation) {
      for (const cases::TestEquation equation : equations)
        result.records.push_back(measure_method(name, linearly_implicit, equation));
    }
  }
  return result;
}

}  // namespace ahat::benchmarks
