#pragma once

#include <filesystem>
#include <optional>

#include "case/case_domain.hpp"
#include "case/number_reader.hpp"
#include "case/parsed_case.hpp"

// The readers of a case's larger tables, and of the arrays that it names in NumPy's format or as
// columns of text. They throw InputError.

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
                             const Integrator& integrator);

Integrator read_method(const Settings& settings, const NumberReader& numbers,
                       const MethodCriteria& criteria);

/// The size of the grid, without making it.
double count_grid_points(const Settings& settings, const NumberReader& numbers);

// These two first check that a run with so many bytes for each point fits in memory.
Grid read_grid(const Settings& settings, const NumberReader& numbers, double bytes_per_point,
               const Ranks& ranks);
PlacedMesh read_mesh(const Settings& settings, double bytes_per_point);

/// A value for each of this rank's points. The file has the space's shape, but for axes of
/// length 1.
template <StateScalar Scalar>
Vector<Scalar> read_values(const std::filesystem::path& path, const CaseDomain& space);

/// A row for each node: the columns that are named x, y and z, or else all of them.
Eigen::MatrixXd read_coordinates(const std::filesystem::path& path);

}  // namespace ahat::detail::cases
