#include "ahat/laplacian.hpp"

#include <utility>
#include <vector>

#include <fmt/format.h>

#include "ahat/detail/memory.hpp"
#include "ahat/error.hpp"

#include "domains/point_set.hpp"
#include "operators/mesh/probe.hpp"

namespace ahat {
namespace detail {
namespace {

/// Copies one field of a tile to its points in a vector.
void to_vector(const Layout& layout, std::size_t tile, ConstTile field, Complex* values) {
  for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
    values[layout.point(tile, j)] = {field.re[j], field.parts() == 2 ? field.im[j] : 0};
  }
}

void to_vector(const Layout& layout, const Fields& fields, int i, Vector<Complex>& values) {
  layout.for_each_tile([&](std::size_t tile) {
    to_vector(layout, tile, fields[tile].scalars().field(i), values.data());
  });
}

/// The inverse, which drops the imaginary parts if the field is real.
void to_field(const Layout& layout, std::size_t tile, const Complex* values, Tile field) {
  for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
    field.re[j] = values[layout.point(tile, j)].real();
    if (field.parts() == 2) field.im[j] = values[layout.point(tile, j)].imag();
  }
  layout.clear_padding(tile, field);
}

class OwnSolver final : public Resolvent {
 public:
  OwnSolver(const Laplacian& laplacian, const Layout& layout, Complex alpha, int systems)
      : laplacian_(laplacian),
        layout_(layout),
        alpha_(alpha),
        solvers_(systems),
        in_(layout.points()),
        out_(layout.points()),
        systems_(layout.points(), systems) {}

  void apply(const Fields& in, Fields& out) override {
    for (int i = 0; i < in.count(); ++i) {
      to_vector(layout_, in, i, in_);
      laplacian_.apply(in_, out_);
      out_ *= alpha_;
      layout_.for_each_tile(
          [&](std::size_t tile) { to_field(layout_, tile, out_.data(), out[tile].field(i)); });
    }
  }

  void factor(std::span<const Complex> shifts) override {
    for (std::size_t k = 0; k < shifts.size(); ++k) {
      solvers_[k] = nullptr;  // its memory is free for the next
      solvers_[k] = laplacian_.shifted_solver(shifts[k] * alpha_);
    }
  }

  bool costly_to_factor() const override { return true; }

  void solve(TileVisitor fill, TileVisitor take) override {
    Scratch scratch;
    const Tile values = scratch.tile(complex_scalar, static_cast<int>(solvers_.size()));
    layout_.for_each_tile([&](std::size_t tile) {
      fill(tile, values);
      for (int k = 0; k < values.count; ++k) {
        to_vector(layout_, tile, values.field(k), systems_.col(k).data());
      }
    });
    for (int k = 0; k < values.count; ++k) {
      in_ = systems_.col(k);
      solvers_[k](in_, systems_.col(k));
    }
    layout_.for_each_tile([&](std::size_t tile) {
      for (int k = 0; k < values.count; ++k) {
        to_field(layout_, tile, systems_.col(k).data(), values.field(k));
      }
      take(tile, values);
    });
  }

 private:
  const Laplacian& laplacian_;
  Layout layout_;  ///< of one thread
  Complex alpha_;
  std::vector<Laplacian::Solver> solvers_;
  Vector<Complex> in_;
  Vector<Complex> out_;
  Eigen::MatrixXcd systems_;  ///< r, and then x, a column for each
};

class OwnOperator final : public LaplacianMultiple {
 public:
  OwnOperator(const Laplacian& laplacian, const Layout& layout, Complex c)
      : LaplacianMultiple(c), laplacian_(laplacian), layout_(layout) {}

  std::unique_ptr<Resolvent> resolvent(int systems) const override {
    return std::make_unique<OwnSolver>(laplacian_, layout_, coefficient(), systems);
  }

 private:
  const Laplacian& laplacian_;
  const Layout& layout_;
};

class OwnSpace final : public PointSet {
 public:
  explicit OwnSpace(std::shared_ptr<const Laplacian> laplacian)
      : PointSet(laplacian->size(), 1, laplacian->coordinates()), laplacian_(std::move(laplacian)) {
    probe(*laplacian_);
  }

  double inner(const Fields& a, const Fields& b) const override {
    Vector<Complex> left(layout().points());
    Vector<Complex> right(layout().points());
    double sum = 0;
    for (int i = 0; i < a.count() * a.shape().components; ++i) {
      to_vector(layout(), a, i, left);
      to_vector(layout(), b, i, right);
      sum += laplacian_->inner(left, right).real();
    }
    return sum;
  }

  std::shared_ptr<const LinearOperator> laplacian(Complex c) const override {
    return std::make_shared<OwnOperator>(*laplacian_, layout(), c);
  }

  void require_real() const override {
    if (keeps_real(*laplacian_)) return;
    throw InputError("laplacian",
                     "the Laplacian takes real vectors to complex ones, and the state of the heat "
                     "equation is real: only Schrödinger's equation can take it");
  }

 private:
  std::shared_ptr<const Laplacian> laplacian_;
};

struct OwnDomain : Domain {
  explicit OwnDomain(std::shared_ptr<const Laplacian> laplacian)
      : Domain(std::make_shared<OwnSpace>(std::move(laplacian))) {}
};

}  // namespace
}  // namespace detail

Domain make_domain(std::shared_ptr<const Laplacian> laplacian) {
  if (!laplacian) throw InputError("laplacian", "the Laplacian is a null pointer");
  const Index size = laplacian->size();
  if (size < 1) {
    throw InputError("laplacian",
                     fmt::format("the Laplacian has size {}: must be at least 1", size));
  }
  detail::require_memory(detail::run_memory(static_cast<double>(size), 2, 1),
                         fmt::format("a Laplacian on {} points", size));
  return detail::OwnDomain(std::move(laplacian));
}

}  // namespace ahat
