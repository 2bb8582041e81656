#pragma once

#include <optional>

#include "case/case_domain.hpp"
#include "case/number_reader.hpp"
#include "case/parsed_case.hpp"

// The readers of a case's larger tables, and of the arrays that it names in NumPy's format or as
// columns of text. They throw InputError, and add to `warnings` what is allowed but suspect.

namespace ahat::detail::cases {

/// Beyond so many points, memory limits the number of stages.
inline constexpr double large_grid = 1e6;

enum class EquationType { heat, schroedinger };

/// What the choice of the default method depends on.
struct MethodCriteria {
  EquationType type = EquationType::heat;
  bool damped = false;  ///< whether the finest modes decay fastest
  bool large = false;   ///< whether memory limits the stages
  std::optional<double> tolerance{};
};

enum class SolverChoice { automatic, sparse, petsc };

/// What the choice of a mesh's solver depends on.
struct MeshNeeds {
  double bytes_per_point;
  int systems;  ///< that a direct solver would hold the factors of
  SolverChoice solver;
  const Ranks& ranks;
};

SolverChoice read_solver(const Settings& settings);

EquationType read_equation_type(const Settings& settings);

/// Checks the names of all keys, fields and observables, and the number of the last two.
void require_valid_names(const Settings& settings);

AnyCaseProblem read_equation(const Settings& settings, const NumberReader& numbers,
                             EquationType type, const CaseDomain& space, Warnings& warnings);

/// Whether the finest modes of some field decay fastest.
bool is_damped(const Settings& settings, const NumberReader& numbers, EquationType type);

/// A coefficient that must be one number, such as the damping.
double read_constant(const Settings& settings, const NumberReader& numbers, const Setting& setting);

/// Rejects a formula that uses an axis which the space lacks.
void require_coordinates(const Setting& setting, const CaseDomain& space);

std::optional<GroundStateOptions> read_ground_state(const Settings& settings,
                                                    const NumberReader& numbers, EquationType type);

/// In the order of the case.
std::vector<Observable> read_observables(const Settings& settings, const NumberReader& numbers,
                                         const CaseDomain& space, const Model& model);

/// The margin of time.stop_when, which is positive where that holds.
std::optional<Observable> read_stop_condition(const Settings& settings, const NumberReader& numbers,
                                              const CaseDomain& space, const Model& model);

Integrator read_method(const Settings& settings, const NumberReader& numbers,
                       const MethodCriteria& criteria, Warnings& warnings);

/// Completes what read_method() began, once the problem is known: it picks the weights of a
/// splitting, and the integrator that "auto" stands for. It rejects a term that the integrator
/// cannot take.
void settle_method(const Settings& settings, const NumberReader& numbers, const Model& model,
                   std::optional<double> tolerance, Integrator& integrator);

/// The size of the grid, without making it.
double count_grid_points(const Settings& settings, const NumberReader& numbers);

/// The sides that grid.boundary makes Dirichlet walls, on the axes that the grid has cell-centred.
/// Those are the axes with an entry under [walls], and a radius that starts at 0.
std::vector<std::string> moved_dirichlet_walls(const Settings& settings, const Grid& grid);

// These three first check that a run with so many bytes for each point fits in memory.
Grid read_grid(const Settings& settings, const NumberReader& numbers, double bytes_per_point,
               const Ranks& ranks);
PlacedMesh read_matrices(const Settings& settings, const MeshNeeds& needs, Warnings& warnings);
PlacedMesh read_mesh(const Settings& settings, const MeshNeeds& needs, Warnings& warnings);

/// A value for each of this rank's points, from the setting's file or array. An array of the
/// shape (fields, points…) gives those of this field. All ranks call it.
template <StateScalar Scalar>
Vector<Scalar> read_values(const Settings& settings, const Setting& file, int field,
                           const CaseDomain& space, Warnings& warnings);

/// A row for each node.
Eigen::MatrixXd read_coordinates(const Settings& settings, const Setting& file, Warnings& warnings);

}  // namespace ahat::detail::cases
