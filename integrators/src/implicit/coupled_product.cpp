#include "implicit/coupled_product.hpp"

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

CoupledProduct::CoupledProduct(const Model& model, int systems)
    : layout_(model.layout()),
      fields_(model.shape().components),
      common_(common_laplacian(model.linear().blocks())),
      operator_(block_diagonal(
          common_ ? LinearOperators(fields_, common_->largest) : model.linear().blocks(), layout_,
          model.shape().parts)),
      solver_(operator_->resolvent(systems)),
      inverses_(layout_.tiles(), model.shape().as_complex(), systems * fields_),
      bases_(systems),
      shifts_(systems * fields_) {}

void CoupledProduct::factor(std::span<const std::complex<double>> shifts, const Fields& J) {
  for (int k = 0; k < std::ssize(shifts); ++k) {
    layout_.for_each_tile([&](std::size_t tile) { invert_pointwise(tile, J[tile], k, shifts[k]); });
    find_basis(k);
    for (int c = 0; c < fields_; ++c) shifts_[k * fields_ + c] = shifts[k] * bases_[k].values[c];
  }
  solver_->factor(shifts_);
}

void CoupledProduct::invert_pointwise(std::size_t tile, ConstTile J, int system,
                                      std::complex<double> shift) {
  const Tile columns = inverses_[tile].fields(system * fields_, fields_);
  FieldMatrix P;
  for (std::size_t j = 0; j < layout_.points_in(tile); ++j) {
    shifted_matrix(J, j, shift, P.data());
    invert(P.data(), fields_);
    for (int row = 0; row < fields_; ++row) {
      for (int column = 0; column < fields_; ++column) {
        const Tile entry = columns.component(column, row);
        entry.re[j] = P[row * fields_ + column].real();
        entry.im[j] = P[row * fields_ + column].imag();
      }
    }
  }
}

void CoupledProduct::find_basis(int system) {
  const auto mean = [&](int row, int column, int part) {
    const double sum = layout_.sum([&](std::size_t tile) {
      const double* plane = inverses_[tile].component(system * fields_ + column, row).part(part);
      return sum_packs(tile_points, [plane](auto at) { return at(plane); });
    });
    return sum / static_cast<double>(layout_.local_range().total);
  };
  FieldMatrix matrix;
  for (int row = 0; row < fields_; ++row) {
    for (int column = 0; column < fields_; ++column) {
      const std::complex<double> ratio = common_ ? common_->ratios[column] : row == column ? 1 : 0;
      if (ratio == 0.0) continue;
      matrix[row * fields_ + column] =
          ratio * std::complex(mean(row, column, 0), mean(row, column, 1));
    }
  }
  Diagonalisation& basis = bases_[system];
  if (common_ && diagonalise(matrix.data(), fields_, basis)) return;
  basis.vectors = {};
  for (int c = 0; c < fields_; ++c) {
    basis.values[c] = matrix[c * fields_ + c];
    basis.vectors[c * fields_ + c] = 1;
  }
  basis.inverse = basis.vectors;
}

void CoupledProduct::change_basis(const FieldMatrix& matrix, ConstTile in, Tile out) const {
  clear(out);
  for (int k = 0; k < fields_ * fields_; ++k) {
    if (matrix[k] == 0.0) continue;
    add_multiple(matrix[k], in.component(0, k % fields_), out.component(0, k / fields_));
  }
}

void CoupledProduct::solve(TileVisitor fill, TileVisitor take) {
  solver_->solve(
      [&](std::size_t tile, Tile r) {
        fill(tile, r);
        Scratch scratch;
        const Tile image = scratch.like(r.field(0));
        for (int k = 0; k < r.count; ++k) {
          clear(image);
          for (int entry = 0; entry < fields_ * fields_; ++entry) {
            const int row = entry / fields_;
            const int column = entry % fields_;
            for_packs(tile_points,
                      [P = inverses_[tile].component(k * fields_ + column, row),
                       x = r.component(k, column), y = image.component(0, row)](auto at) {
                        at(y.re) += at(P.re) * at(x.re) - at(P.im) * at(x.im);
                        at(y.im) += at(P.re) * at(x.im) + at(P.im) * at(x.re);
                      });
          }
          change_basis(bases_[k].inverse, image, r.field(k));
        }
      },
      [&](std::size_t tile, Tile x) {
        Scratch scratch;
        const Tile result = scratch.like(x);
        for (int k = 0; k < x.count; ++k)
          change_basis(bases_[k].vectors, x.field(k), result.field(k));
        take(tile, result);
      });
}

}  // namespace ahat::detail
