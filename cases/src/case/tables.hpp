#pragma once

#include <optional>

#include "case/case_domain.hpp"
#include "case/number_reader.hpp"
#include "case/parsed_case.hpp"

// The readers of a case's larger tables, and of the arrays that it names in NumPy's format or as
// columns of text. They throw InputError, and add to `warnings` what is allowed but suspect.

namespace ahat::detail::cases {

enum class EquationType { heat, schroedinger };

/// What the choice of the default method depends on.
struct MethodCriteria {
  EquationType type = EquationType::heat;
  bool damped = false;  ///< whether the finest modes decay fastest
  bool large = false;   ///< whether memory limits the stages
  std::optional<double> tolerance{};
};

EquationType read_equation_type(const Settings& settings);

AnyCaseProblem read_equation(const Settings& settings, const NumberReader& numbers,
                             EquationType type, const CaseDomain& space,
                             const Integrator& integrator, Warnings& warnings);

Integrator read_method(const Settings& settings, const NumberReader& numbers,
                       const MethodCriteria& criteria, Warnings& warnings);

/// Completes what read_method() began, once the problem is known: it picks the weights of a
/// splitting, and the integrator that "auto" stands for.
void settle_method(const Settings& settings, const NumberReader& numbers, const Model& model,
                   std::optional<double> tolerance, Integrator& integrator);

/// The size of the grid, without making it.
double count_grid_points(const Settings& settings, const NumberReader& numbers);

// These two first check that a run with so many bytes for each point fits in memory.
Grid read_grid(const Settings& settings, const NumberReader& numbers, double bytes_per_point,
               const Ranks& ranks);
PlacedMesh read_mesh(const Settings& settings, double bytes_per_point, Warnings& warnings);

/// A value for each of this rank's points, from the file that the setting names. All ranks call it.
template <StateScalar Scalar>
Vector<Scalar> read_values(const Settings& settings, const Setting& file, const CaseDomain& space,
                           Warnings& warnings);

/// A row for each node.
Eigen::MatrixXd read_coordinates(const Settings& settings, const Setting& file, Warnings& warnings);

}  // namespace ahat::detail::cases
