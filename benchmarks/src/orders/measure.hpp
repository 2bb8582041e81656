#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "counterexamples/test_problem.hpp"
#include "layers.hpp"

namespace ahat::benchmarks {

inline constexpr std::array<cases::TestEquation, 2> equations{cases::TestEquation::heat,
                                                              cases::TestEquation::nls};
inline constexpr std::array<std::int64_t, 3> meshes{255, 1023, 4095};
inline constexpr std::array<std::int64_t, 6> step_counts{5, 10, 20, 40, 80, 160};

/// Wide enough that the solutions vanish to rounding at the ends, which then lower no order.
inline constexpr double half_width = 36;

struct Family {
  std::string name;
  std::string title;
  std::vector<std::string> collocation;        ///< nodes
  std::vector<std::string> linearly_implicit;  ///< nodes, or "besse"
  bool in_manual = false;
};

std::vector<Family> families();

/// One method on one mesh, with each of the step counts.
struct Convergence {
  /// Infinite for a run that failed, and NaN where rounding or the reference sets the error.
  std::vector<double> errors;
  double reference_accuracy = 0;

  /// Somewhere, more steps make the run fail, lose every digit, or double its error.
  bool diverges() const;

  /// Between the last two runs that both have an error to speak of.
  std::optional<double> order() const;
};

/// One method on one flow.
struct Record {
  std::string nodes;
  bool linearly_implicit = false;
  cases::TestEquation equation{};
  bool certified = false;
  int expected_order = 0;
  std::vector<Convergence> by_mesh{};
};

struct FamilyRecords {
  Family family;
  std::vector<Record> records;  ///< each method's flows stand together
};

FamilyRecords measure(const Family& family);

}  // namespace ahat::benchmarks
