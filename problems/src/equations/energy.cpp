#include "equations/energy.hpp"

#include <array>
#include <utility>

#include <boost/math/quadrature/gauss.hpp>

#include "walls/weighted_term.hpp"

namespace ahat::detail {
namespace {

/// Calls use(node, weight) for each node of Gauss's rule on [0, 1].
template <unsigned nodes, class Use>
void for_gauss_nodes(const Use& use) {
  using Rule = boost::math::quadrature::gauss<double, nodes>;
  for (std::size_t k = 0; k < Rule::abscissa().size(); ++k) {
    for (const double side : {-1.0, 1.0}) {
      use((1 + side * Rule::abscissa()[k]) / 2, Rule::weights()[k] / 2);
    }
  }
}

/// out = Re conj(u) g, for each component. It is 0 where u is, even if g is not finite there.
void real_products(ConstTile u, ConstTile g, double* out) {
  for (std::size_t j = 0; j < u.size(); ++j) {
    out[j] = 0;
    for (int p = 0; p < u.parts(); ++p) {
      if (u.part(p)[j] != 0) out[j] += u.part(p)[j] * g.part(p)[j];
    }
  }
}

}  // namespace

Energy::Energy(const Media& media, LinearOperators operators, Terms terms, const WallData& walls)
    : media_(media),
      linear_(block_diagonal(std::move(operators), media.fields().space().layout(),
                             media.fields().shape().parts)),
      term_(sum_of(std::move(terms))),
      walls_(walls) {}

double Energy::operator()(const Fields& state, double t) const {
  const Space& space = media_.fields().space();
  const Fields without_held = media_.held().all().empty() ? Fields() : media_.without_held(state);
  const Fields& u = without_held.tiles() > 0 ? without_held : state;
  const bool is_heat = u.parts() == 1;
  const Complex phi = is_heat ? -1 : Complex(0, 2);
  const std::unique_ptr<TermEvaluator> term = term_->evaluator(1);
  term->set_times(std::array{t});
  Fields g = mean_along_ray(u, *term);
  Fields image(u.tiles(), u.shape(), 1);
  linear_->resolvent(0)->apply(u, image);
  Fields density(u.tiles(), u.shape().as_real(), 1);
  space.layout().for_each_tile([&](std::size_t tile) {
    if (is_heat) term->add_source(tile, g[tile]);
    scale(phi, g[tile]);
    real_products(u[tile], g[tile], density[tile].re);
    scale(phi / 2.0, image[tile]);
    if (!media_.mean_capacities()) return;
    weigh((*media_.mean_capacities())[tile], density[tile]);
    weigh((*media_.mean_capacities())[tile], image[tile]);
  });
  const Complex at_walls = -phi / 2.0 * walls_.energy(state, u, t);
  return space.inner(u, image) + at_walls.real() + space.integral(density);
}

/// Four nodes are exact up to the degree 7. For any other G the rule is taken in √s, so that roots
/// and logarithms of the state do little harm.
Fields Energy::mean_along_ray(const Fields& u, TermEvaluator& term) const {
  const Layout& layout = media_.fields().space().layout();
  Fields mean(u.tiles(), u.shape(), 1);
  if (!term_->traits().depends_on_state) return mean;
  Fields point(u.tiles(), u.shape(), 1);
  const auto add_node = [&](double s, double weight) {
    layout.copy(u, point);
    layout.scale(s, point);
    term.prepare(point, nullptr);
    layout.for_each_tile([&](std::size_t tile) {
      Scratch scratch;
      const Tile g = scratch.like(mean[tile]);
      term.evaluate(tile, point[tile], zero_tile(u.shape(), 1), g);
      add(weight, g, mean[tile]);
    });
  };
  if (term_->traits().degree <= 7) {
    for_gauss_nodes<4>(add_node);
  } else {
    for_gauss_nodes<20>(
        [&](double root, double weight) { add_node(root * root, 2 * root * weight); });
  }
  return mean;
}

}  // namespace ahat::detail
