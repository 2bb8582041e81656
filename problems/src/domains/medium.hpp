#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "ahat/detail/linear_operator.hpp"
#include "ahat/vector.hpp"

#include "domains/points.hpp"

// A field obeys capacity u′ = factor ∇·(conductivity ∇u) + …, and a Space discretises that in
// conservative form. A *position* is where the layout puts a point: tile · tile_points + place.

namespace ahat::detail {

/// A steady real coefficient: one number for all places, or one for each. Cheap to copy.
class SteadyValues {
 public:
  SteadyValues(double uniform = 0) : uniform_(uniform) {}
  explicit SteadyValues(Vector<double> values)
      : values_(std::make_shared<const Vector<double>>(std::move(values))) {}

  double operator[](std::size_t place) const {
    return values_ ? (*values_)[static_cast<Index>(place)] : uniform_;
  }

  std::optional<double> uniform() const { return values_ ? std::nullopt : std::optional(uniform_); }

  // Over this rank's places.
  double least() const { return values_ ? values_->minCoeff() : uniform_; }
  double most() const { return values_ ? values_->maxCoeff() : uniform_; }

 private:
  double uniform_ = 0;
  std::shared_ptr<const Vector<double>> values_;
};

/// What a condition asks of a wall.
enum class WallKind {
  insulated,  ///< nothing crosses it
  exchange,   ///< it has a flux or a transfer, and so needs an area
  value,
};

/// The places on one wall at which its data are taken. On a divided mesh, the last of the points
/// may have no position and no area: they are other ranks' nodes that lie next to this one's.
struct WallPoints {
  std::shared_ptr<const Points> points;  ///< in the natural order
  std::vector<std::size_t> positions;  ///< ascending, of the Space's point that is nearest to each
  std::vector<double> areas;
  std::vector<int> nodes{};  ///< of a mesh: the number of each point among all ranks' nodes
  int side = 0;              ///< of a grid: 2 · axis, and 1 more for the upper one
};

using AxisCoefficients = std::array<Complex, 3>;

/// The steady coefficients of one field.
struct Medium {
  struct Wall {
    const WallPoints* points;
    WallKind kind;
    SteadyValues transfer{};  ///< at those points
  };

  /// For each axis, in each cell of the Space. A space without axes has one.
  std::vector<SteadyValues> diffusion;
  SteadyValues capacity = 1;
  double damping = 0;
  Complex factor = 1;  ///< 1 for heat, and i for Schrödinger's equation
  std::vector<Wall> walls{};

  /// The medium of c Δ, for Re c ≥ 0.
  static Medium of_laplacian(Complex c, int axes);

  Complex conductivity(std::size_t axis, std::size_t cell) const {
    return {diffusion[axis][cell], -damping};
  }

  /// factor · conductivity/capacity for each axis, if none of them varies in space.
  std::optional<AxisCoefficients> constants() const;

  /// The same, if the axes agree too.
  std::optional<Complex> constant() const;

  bool has_transfer() const {
    return std::ranges::any_of(walls,
                               [](const Wall& wall) { return wall.transfer.uniform() != 0; });
  }

  /// A number of modulus 1 of which all conductivities and transfers are real multiples, if any.
  std::optional<Complex> common_phase() const;
};

/// How a wall acts on a field. A point gets the heat
///
///     Σ conductance (ambient − u) + share · area · flux
///
/// from its contacts and its flux, where a wall's value counts as its ambient. On the wall itself
///
///     u_wall = share · u + (1 − share) ambient + resistance · flux.
struct WallCoupling {
  struct Contact {
    std::size_t wall_point;
    std::size_t position;
    Complex conductance;
  };

  std::vector<Contact> contacts{};  ///< by ascending position

  // For each point of the wall. If they are empty, the field's own points lie on it.
  std::vector<Complex> shares{};
  std::vector<Complex> resistances{};

  /// The points of the wall whose positions are held at its value.
  std::vector<std::size_t> held{};

  Complex share(std::size_t k) const { return shares.empty() ? 1 : shares[k]; }
  Complex resistance(std::size_t k) const { return resistances.empty() ? 0 : resistances[k]; }
};

/// A Medium on a Space.
struct Conduction {
  /// It has the part −conductance · u of the contacts. Null if it is what the Medium's constants()
  /// and the Space's own Laplacian make, which have faster solves.
  std::shared_ptr<const LinearOperator> linear{};

  std::vector<WallCoupling> walls{};  ///< for each wall of the Medium
};

}  // namespace ahat::detail
