#include "ahat/detail/divided_mesh.hpp"

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

#include "domains/packing.hpp"
#include "operators/cells/assembly.hpp"
#include "operators/cells/cell_space.hpp"
#include "operators/divided/matrix_space.hpp"
#include "operators/mesh/matrix_checks.hpp"
#include "operators/mesh/ordering.hpp"

namespace ahat::detail {
namespace {

/// Nested dissection leaves about 10 n^(4/3) entries in the factor of a solid mesh, and a flat one
/// has fewer. If this many fit, the entries need not be counted.
constexpr double generous_fill = 40;

/// The count of entries leaves out the factorisation's work space. A wide margin costs little,
/// since an iteration is the faster long before the factors fill half of the memory.
constexpr double peak_over_factors = 2;

struct MatrixRows {
  Sparse K;
  Sparse M;
  Eigen::MatrixXd coordinates;
};

void serialize_rows(Packing& packing, Sparse& a) {
  std::array sizes{a.rows(), a.cols(), a.nonZeros()};
  for (Index& size : sizes) packing.number(size);
  if (a.rows() != sizes[0]) {
    a.resize(sizes[0], sizes[1]);
    a.resizeNonZeros(sizes[2]);
  }
  for (Index i = 0; i <= sizes[0]; ++i) packing.number(a.outerIndexPtr()[i]);
  for (Index k = 0; k < sizes[2]; ++k) {
    packing.number(a.innerIndexPtr()[k]);
    packing.number(a.valuePtr()[k]);
  }
}

void serialize(Packing& packing, MatrixRows& rows) {
  serialize_rows(packing, rows.K);
  serialize_rows(packing, rows.M);
  packing.matrix(rows.coordinates);
}

const CellSpace& cell_space_of(const CellMesh& mesh) {
  return static_cast<const CellSpace&>(*space_of(mesh));
}

/// A single rank shares the cells with the whole mesh.
std::shared_ptr<const CellPart> own_part(const CellMesh* whole, const Ranks& ranks) {
  const auto all = whole != nullptr ? cell_space_of(*whole).part() : nullptr;
  return ranks.size() == 1 ? all : std::make_shared<CellPart>(scatter_part(all.get(), ranks));
}

bool fit_in_memory(Index nodes, FunctionRef<Sparse()> pattern, int triangles, double other_bytes) {
  const auto fit = [&](double entries) {
    try {
      const double factors = entries * triangles * sizeof(Complex);
      require_memory(other_bytes + peak_over_factors * factors, "the factors");
      return true;
    } catch (const InputError&) {
      return false;
    }
  };
  return fit(generous_fill * std::pow(nodes, 4.0 / 3)) || fit(count_factor_entries(pattern()));
}

}  // namespace

DividedMesh::DividedMesh(const CellMesh* whole, const Ranks& ranks, const petsc::Context& context)
    : Domain(std::make_shared<CellSpace>(own_part(whole, ranks), ranks, context)),
      counts_(context.counts) {}

DividedMesh::DividedMesh(const Sparse& K, const Sparse& M, const Eigen::MatrixXd& coordinates,
                         LocalRange rows, const Ranks& ranks, const petsc::Context& context)
    : Domain(std::make_shared<MatrixSpace>(K, M, coordinates, rows, ranks, context)),
      counts_(context.counts) {}

DividedMesh DividedMesh::scattered(const Sparse& K, const Sparse& M,
                                   const Eigen::MatrixXd& coordinates, const Ranks& ranks,
                                   const petsc::Context& context) {
  std::optional<MeshMatrices> whole;
  if (ranks.is_first()) {
    whole = checked_matrices(K, M);
    checked_dimension(coordinates, K.rows());
    if (K.rows() < ranks.size()) {
      throw InputError(fmt::format("a mesh of {} nodes cannot be divided among {} ranks", K.rows(),
                                   ranks.size()));
    }
  }
  const MatrixRows own = scatter_parts(ranks, [&](int rank) {
    const LocalRange range = ranks.local_range(K.rows(), rank);
    const auto first = static_cast<Index>(range.first);
    const auto count = static_cast<Index>(range.count);
    return MatrixRows{
        whole->K.middleRows(first, count), whole->M.middleRows(first, count),
        coordinates.size() > 0 ? coordinates.middleRows(first, count) : Eigen::MatrixXd()};
  });
  whole.reset();
  return {own.K, own.M, own.coordinates, ranks.local_range(own.K.cols()), ranks, context};
}

const Layout& layout_of(const Domain& domain) { return space_of(domain)->layout(); }

std::string DividedMesh::describe(Index node) const {
  return space_of(*this)->describe(node / tile_points, node % tile_points);
}

bool factors_fit(const CellMesh& mesh, int triangles, double other_bytes) {
  return fit_in_memory(
      mesh.size(), [&] { return stiffness_pattern(cell_space_of(mesh)); }, triangles, other_bytes);
}

/// Matrices that Mesh will refuse count as fitting.
bool factors_fit(const Sparse& K, const Sparse& M, int triangles, double other_bytes) {
  const bool has_mass = M.rows() == K.rows() && M.cols() == K.cols();
  const int of_mass = M.nonZeros() > M.rows() ? 1 : 0;
  return K.rows() != K.cols() || fit_in_memory(
                                     K.rows(), [&] { return has_mass ? Sparse(K + M) : K; },
                                     triangles + of_mass, other_bytes);
}

}  // namespace ahat::detail
