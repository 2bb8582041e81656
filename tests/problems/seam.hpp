#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "ahat/detail/model.hpp"
#include "ahat/problem.hpp"

#include "support/errors.hpp"

namespace ahat::testing {

using State = Vector<Complex>;

/// A problem's operator, on lists of states. A real problem sees their real parts.
class Seam {
 public:
  template <class Scalar>
  explicit Seam(const Problem<Scalar>& problem) : model_(model_of(problem)) {}

  const detail::Model& model() const { return *model_; }

  detail::Fields fields_of(const std::vector<State>& states, int parts = 2) const {
    const detail::Layout& layout = model_->layout();
    detail::Fields fields(layout.tiles(), {parts}, static_cast<int>(states.size()));
    detail::Fields one(layout.tiles(), detail::complex_scalar, 1);
    for (int i = 0; i < fields.count(); ++i) {
      layout.scatter(reinterpret_cast<const double*>(states[i].data()), one);
      layout.for_each_tile([&](std::size_t tile) { copy(one[tile], fields[tile].field(i)); });
    }
    return fields;
  }

  std::vector<State> states_of(const detail::Fields& fields) const {
    const detail::Layout& layout = model_->layout();
    std::vector<State> states(fields.count(), State::Zero(static_cast<Index>(layout.points())));
    for (int i = 0; i < fields.count(); ++i) {
      for (std::size_t tile = 0; tile < layout.tiles(); ++tile) {
        const detail::ConstTile x = fields[tile].field(i);
        for (std::size_t j = 0; j < detail::tile_points; ++j) {
          const Complex value(x.re[j], x.im != nullptr ? x.im[j] : 0);
          if (j < layout.points_in(tile)) {
            states[i][static_cast<Index>(layout.point(tile, j))] = value;
          } else if (value != 0.0) {
            ADD_FAILURE() << "the padding is not zero";
          }
        }
      }
    }
    return states;
  }

  std::vector<State> apply(const std::vector<State>& states, int systems) const {
    return apply(*model_->linear().resolvent(systems), states);
  }

  std::vector<State> apply(detail::Resolvent& solver, const std::vector<State>& states) const {
    detail::Fields in = fields_of(states, model_->shape().parts);
    spoil_padding(in);
    detail::Fields out = model_->fields(in.count());
    solver.apply(in, out);
    return states_of(out);
  }

  std::vector<State> solve(const std::vector<Complex>& shifts,
                           const std::vector<State>& right_sides) const {
    const auto solver = model_->linear().resolvent(static_cast<int>(shifts.size()));
    solver->factor(shifts);
    return solve(*solver, right_sides);
  }

  void factor_with(detail::DirectSolver& solver, const std::vector<Complex>& shifts,
                   const State& d) const {
    detail::Fields field = fields_of({d}, model_->shape().parts);
    spoil_padding(field);
    solver.factor_with(shifts, field);
  }

  /// After a solve that blew up, which must leave no trace.
  std::vector<State> solve(detail::Resolvent& solver, const std::vector<State>& right_sides) const {
    detail::Fields x = fields_of(right_sides);
    spoil_padding(x);
    solver.solve([](std::size_t, detail::Tile to) { std::fill_n(to.re, 2 * to.size(), NAN); },
                 [](std::size_t, detail::Tile) {});
    std::vector<int> visits(x.tiles());
    solver.solve(
        [&](std::size_t tile, detail::Tile to) {
          visits[tile] += 1;
          copy(x[tile], to);
        },
        [&](std::size_t tile, detail::Tile from) {
          visits[tile] *= 7;
          copy(from, x[tile]);
        });
    EXPECT_THAT(visits, ::testing::Each(7)) << "each tile is filled once, and then taken once";
    return states_of(x);
  }

  /// exp(τL) u for each τ in turn, after a chain that blew up. Between two flows, the value at
  /// point j of the whole grid is multiplied by weight(j).
  State flow(const State& u, const std::vector<double>& times) const {
    const detail::Layout& layout = model_->layout();
    const auto exponential = model_->linear().exponential();
    exponential->start([](std::size_t, detail::Tile x) { std::fill_n(x.re, 2 * x.size(), NAN); },
                       1);
    exponential->finish([](std::size_t, detail::Tile) {});

    detail::Fields x = fields_of({u});
    spoil_padding(x);
    std::vector<std::size_t> visits(x.tiles());
    const auto change = [&](std::size_t tile, detail::Tile values) {
      ++visits[tile];
      for (std::size_t j = 0; j < detail::tile_points; ++j) {
        const bool pads = j >= layout.points_in(tile);
        if (pads && Complex(values.re[j], values.im[j]) != 0.0) ADD_FAILURE() << "the padding";
        const double w = pads ? NAN : weight(layout.local_range().first + layout.point(tile, j));
        values.re[j] *= w;
        values.im[j] *= w;
      }
    };
    exponential->start(
        [&](std::size_t tile, detail::Tile to) { ++visits[tile], copy(x[tile], to); }, times[0]);
    for (std::size_t k = 1; k < times.size(); ++k) exponential->advance(change, times[k]);
    exponential->finish(
        [&](std::size_t tile, detail::Tile from) { ++visits[tile], copy(from, x[tile]); });
    EXPECT_THAT(visits, ::testing::Each(times.size() + 1)) << "a visitor sees each tile once";
    return states_of(x)[0];
  }

  static double weight(std::size_t point) { return 1 + static_cast<double>(point % 7) / 8; }

 private:
  void spoil_padding(detail::Fields& fields) const {
    const std::size_t last = fields.tiles() - 1;
    for (int plane = 0; plane < fields.parts() * fields.count(); ++plane) {
      double* const x = fields[last].re + plane * detail::tile_points;
      std::fill(x + model_->layout().points_in(last), x + detail::tile_points, NAN);
    }
  }

  std::shared_ptr<const detail::Model> model_;
};

}  // namespace ahat::testing
