#pragma once

#include <memory>
#include <vector>

#include "ahat/detail/model.hpp"

#include "implicit/coupled_systems.hpp"

namespace ahat::detail {

/// Sparse LU factors of M (I − σJ) + σK, for L = −M⁻¹K. Their entries are blocks with a row
/// for each field. It pivots within a block, which is enough for a J that does not grow.
class CoupledElimination final : public CoupledSystems {
 public:
  /// Null if L has no such matrices, or if the factors would take too much memory.
  static std::unique_ptr<CoupledElimination> make(const Model& model, int systems);

  /// The places of the factors below the diagonal, column by column.
  struct Pattern {
    std::vector<std::size_t> starts{0};
    std::vector<int> rows;
  };

  /// M, and the K of each field c as the sum of multiples[c] times each of the stiffnesses.
  struct Matrices {
    struct Entry {
      int row;
      int column;
      std::complex<double> value;
    };
    struct Stiffness {
      std::vector<std::complex<double>> multiples;
      std::vector<Entry> entries;
    };

    std::vector<int> position;  ///< the row of each point
    std::vector<Entry> mass;
    std::vector<Stiffness> stiffnesses;
  };

  CoupledElimination(const Model& model, int systems, Matrices matrices, Pattern pattern);

  /// Of a factorisation, in solves with a CoupledProduct.
  double cost() const { return cost_; }

  void factor(std::span<const std::complex<double>> shifts, const Fields& J) override;
  bool costly_to_factor() const override;
  void solve(TileVisitor fill, TileVisitor take) override;

 private:
  using Number = std::complex<double>;

  /// Each system's blocks are those of the diagonal, and then a lower and an upper one for each
  /// place of the pattern.
  std::size_t lower(std::size_t place) const { return points_ + 2 * place; }
  std::size_t upper(std::size_t place) const { return lower(place) + 1; }
  std::size_t block_at(int row, int column) const;
  Number* blocks(std::size_t system);
  Number* vector(Buffer& of, std::size_t system) const;

  void assemble(std::size_t system, Number shift, const Fields& J);
  template <class Size>
  void eliminate(Number* blocks, Size m) const;
  template <class Size>
  void substitute(std::size_t system, Size m);

  /// Calls each(system, index in its vector, index in the planes) for the numbers of a tile.
  template <class Visit>
  void for_numbers(std::size_t tile, const Visit& each) const;

  const Layout& layout_;
  std::size_t points_;
  int fields_;
  int systems_;
  Matrices matrices_;
  std::vector<std::size_t> places_;  ///< of each row in the layout: tile · tile_points + place
  Pattern pattern_;
  double cost_ = 0;
  Buffer factors_;
  Buffer right_;
  Buffer solution_;
};

}  // namespace ahat::detail
