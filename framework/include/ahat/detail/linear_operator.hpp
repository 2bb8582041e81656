#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "ahat/detail/fields.hpp"
#include "ahat/detail/function_ref.hpp"
#include "ahat/detail/layout.hpp"

namespace ahat::detail {

/// Receives one packed tile of a solve. It may overwrite the tile, which lasts only for the call.
using TileVisitor = FunctionRef<void(std::size_t tile, Tile values)>;

/// Products with L and solves with I − σL, with the work space of one stepper.
///
/// No member allocates or reads the padding of its input, and each leaves zeros in the padding of
/// its output.
class Resolvent {
 public:
  virtual ~Resolvent() = default;

  /// out = L in, for each field of `in`.
  virtual void apply(const Fields& in, Fields& out) = 0;

  /// Prepares the systems I − σ_k L.
  virtual void factor(std::span<const std::complex<double>> shifts) = 0;

  /// Whether factor() costs as much as many solves, so that it pays to keep a step size longer.
  virtual bool costly_to_factor() const { return false; }

  /// Solves (I − σ_k L) x_k = r_k for all k, in complex fields even if L is real. `fill` writes
  /// each tile of r, and after that `take` receives each tile of x, so the caller's work on a tile
  /// joins the solver's while the tile is in cache. The solver picks the order and the threads.
  virtual void solve(TileVisitor fill, TileVisitor take) = 0;

  // These two concern only a solver that iterates. The others are exact to rounding.

  /// The part of x by which the coming solves may err.
  virtual void set_tolerance(double /*tolerance*/) {}

  /// A bound on that part for the last solve. It is infinite if the iteration failed.
  virtual double error() const { return 0; }
};

/// A Resolvent that factors its systems, and so can take a pointwise Jacobian into them. Its
/// rounding errors are local: where the solution is tiny, so are they.
class DirectSolver : public Resolvent {
 public:
  /// Prepares the systems I − σ_k (L + diag d), in the place of those of factor(). The one field d
  /// has the shape of a state, and Re d ≤ 0. apply() still gives L alone.
  virtual void factor_with(std::span<const std::complex<double>> shifts, const Fields& d) = 0;
};

/// What a DirectSolver costs, beside the operator's ordinary Resolvent. The cheapest comes first.
enum class DirectCost {
  none,         ///< the ordinary solver is the direct one, as on a mesh
  low,          ///< it is made at once, and factors in the time of a few solves, as on a line
  high,         ///< it factors in the time of very many solves, as on a box
  excessive,    ///< its factors are so large that only the user may ask for it
  unavailable,  ///< there is none: on spectral grids, on several ranks, for a user's operator
};

/// The one system of a linearly implicit step, Σ_j B_ij X_j − (L + γ_i) X_i = R_i, solved directly.
class LinearStageSolver {
 public:
  virtual ~LinearStageSolver() = default;

  /// `fill` writes the tiles of R. If the elimination was not stable, it returns false and x holds
  /// no useful values.
  virtual bool solve(std::span<const double> B, const Fields& gamma, TileVisitor fill,
                     Fields& x) = 0;
};

/// Takes one complex field through a chain of flows exp(τL), with the work space of one stepper.
///
/// Between two flows the caller changes each tile as it likes. That joins the last transform of one
/// flow to the first of the next, while the tile is in cache. A visitor sees each tile once, with
/// zeros in the padding, and may leave anything there. No member allocates.
class Exponential {
 public:
  virtual ~Exponential() = default;

  /// The largest modulus of L's eigenvalues.
  virtual double spectral_radius() const = 0;

  /// x ← exp(τL) x, for the x that `fill` writes.
  virtual void start(TileVisitor fill, double tau) = 0;

  /// The same for the present x, once `change` has overwritten its tiles.
  virtual void advance(TileVisitor change, double tau) = 0;

  /// Hands x over, which ends the chain.
  virtual void finish(TileVisitor take) = 0;
};

/// Where the values ⟨u, L u⟩ lie, in the inner product of the space.
enum class NumericalRange { imaginary_axis, left_half_plane };

/// The matrices of an operator −multiple · M⁻¹K, in an order of elimination that keeps their
/// factors sparse. The operators of one space have the same M, so K need not be symmetric.
struct SparseLaplacian {
  /// Entries at one place add up, and the places are symmetric.
  struct Entry {
    int row;
    int column;
    std::complex<double> mass;
    std::complex<double> stiffness;
  };

  std::vector<int> position;  ///< the row of each point
  std::vector<Entry> entries;
  std::complex<double> multiple = 1;
};

class LinearOperator;
using LinearOperators = std::vector<std::shared_ptr<const LinearOperator>>;

/// The stiff linear part L. It is immutable, and makes solvers that refer to it. `systems` is the
/// number of shifts that one solver serves at once.
class LinearOperator {
 public:
  virtual ~LinearOperator() = default;

  /// The gate relies on this.
  virtual NumericalRange numerical_range() const = 0;

  virtual std::unique_ptr<Resolvent> resolvent(int systems) const = 0;

  /// Splitting needs the exact flow. It is null unless a transform makes L diagonal.
  virtual bool has_exponential() const { return false; }
  virtual std::unique_ptr<Exponential> exponential() const { return nullptr; }

  /// Whether its symbol is a polynomial of degree 2, as Nyström's splitting methods need.
  virtual bool is_of_second_order() const { return false; }

  // The rest is optional, and only makes stiff steps cheaper.

  virtual DirectCost direct_cost() const { return DirectCost::unavailable; }

  /// Null if it is unavailable. Throws InputError if its factors would not fit in memory.
  virtual std::unique_ptr<DirectSolver> direct_solver(int /*systems*/) const { return nullptr; }

  /// A preconditioner for where there is no direct solver: that of an operator which is within a
  /// small factor of L on every mode. Null if there is none, or its cost would be excessive.
  virtual std::unique_ptr<DirectSolver> approximate_solver(int /*systems*/) const {
    return nullptr;
  }

  /// Null unless the operator has one that is faster than iterating.
  virtual std::unique_ptr<LinearStageSolver> linear_stage_solver(Shape /*shape*/,
                                                                 int /*stages*/) const {
    return nullptr;
  }

  /// The operator of each component, if there are several.
  virtual LinearOperators blocks() const { return {}; }

  /// c, if L = c Δ for the Laplacian of its space.
  virtual std::optional<std::complex<double>> laplacian_multiple() const { return std::nullopt; }

  /// The matrices of L, or of an operator that is within a small factor of it on every mode. Empty
  /// if there are none, or the cost of their factors would be excessive.
  virtual SparseLaplacian sparse_laplacian() const { return {}; }
};

/// Operators that are multiples of one of them.
struct CommonLaplacian {
  std::shared_ptr<const LinearOperator> largest;
  std::vector<std::complex<double>> ratios;  ///< of each to that one, and 0 if it is 0
};

/// Empty unless all are multiples of the Laplacian. They must belong to one space.
std::optional<CommonLaplacian> common_laplacian(const LinearOperators& blocks);

/// The operator that applies block c to component c. It refers to the layout. With several blocks,
/// its resolvent also takes a shift for each system and component, listed system by system.
std::shared_ptr<const LinearOperator> block_diagonal(LinearOperators blocks, const Layout& layout,
                                                     int parts);

}  // namespace ahat::detail
