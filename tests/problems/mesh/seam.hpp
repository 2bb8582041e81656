#pragma once

#include <span>

#include "ahat/detail/model.hpp"
#include "ahat/schroedinger.hpp"

#include "support/errors.hpp"

namespace ahat::testing {

/// L = αΔ on a domain, through the seam that the integrators use, with a column for each field.
class Seam {
 public:
  static constexpr Complex alpha{0.3, 2};

  Seam(const Domain& domain, int systems)
      : model_(model_of(schroedinger(domain, {.kinetic = alpha.imag(), .damping = alpha.real()}))),
        solver_(model_->linear().resolvent(systems)) {}

  Eigen::MatrixXcd apply(const Eigen::MatrixXcd& u) {
    detail::Fields out = fields_of(u);
    solver_->apply(fields_of(u), out);
    return columns_of(out);
  }

  /// Solves (I − τ_k Δ) x_k = r_k.
  Eigen::MatrixXcd solve(const Vector<Complex>& tau, const Eigen::MatrixXcd& r) {
    const Vector<Complex> shifts = tau / alpha;
    solver_->factor(std::span(shifts.data(), shifts.size()));
    detail::Fields x = fields_of(r);
    solver_->solve([&](std::size_t tile, detail::Tile to) { copy(x[tile], to); },
                   [&](std::size_t tile, detail::Tile from) { copy(from, x[tile]); });
    return columns_of(x);
  }

 private:
  /// Calls each(re, im, row, column) for every place, the padding included.
  template <class Visit>
  void visit(detail::Fields& fields, const Visit& each) const {
    for (std::size_t tile = 0; tile < fields.tiles(); ++tile) {
      for (int k = 0; k < fields.count(); ++k) {
        for (std::size_t j = 0; j < detail::tile_points; ++j) {
          const detail::Tile field = fields[tile].field(k);
          each(field.re[j], field.im[j], static_cast<Index>(model_->layout().point(tile, j)), k);
        }
      }
    }
  }

  /// The padding is NaN, which no solver may read.
  detail::Fields fields_of(const Eigen::MatrixXcd& u) const {
    detail::Fields fields = model_->fields(static_cast<int>(u.cols()));
    visit(fields, [&](double& re, double& im, Index row, int k) {
      re = row < u.rows() ? u(row, k).real() : NAN;
      im = row < u.rows() ? u(row, k).imag() : NAN;
    });
    return fields;
  }

  Eigen::MatrixXcd columns_of(detail::Fields& fields) const {
    Eigen::MatrixXcd u(model_->layout().points(), fields.count());
    visit(fields, [&](double re, double im, Index row, int k) {
      if (row < u.rows()) {
        u(row, k) = {re, im};
      } else {
        EXPECT_EQ(Complex(re, im), 0.0) << "in the padding";
      }
    });
    return u;
  }

  std::shared_ptr<const detail::Model> model_;
  std::unique_ptr<detail::Resolvent> solver_;
};

}  // namespace ahat::testing
