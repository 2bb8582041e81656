#include "terms/rate.hpp"

#include "ahat/detail/simd.hpp"

namespace ahat::detail {

class Rate::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const Rate& term, int stages) : r_(term.r_, stages) {}

  void set_times(std::span<const double> times) override { r_.set_times(times); }
  void prepare(const Fields& u, const Fields* z) override { r_.prepare(u, z); }
  void prepare_rate(const Fields& u, const Fields* z) override { r_.prepare(u, z); }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    const StageValues state(u, z);
    Scratch scratch;
    const Tile room = scratch.tile(real_scalar, z.count);
    for (int c = 0; c < u.components; ++c) {
      const StagePlanes r = r_[c](tile, state, room);
      for (int p = 0; p < u.parts(); ++p) {
        multiply(r, state.field(c, p), g.part(p) + c * tile_points, g.width(), g.count);
      }
    }
  }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    const StageValues state(u, z);
    Scratch scratch;
    const Tile room = scratch.tile(real_scalar, z.count);
    for (int c = 0; c < u.components; ++c) {
      const StagePlanes r = r_[c](tile, state, room);
      for (int i = 0; i < n.count; ++i) copy(r[i], n.real_fields(0).component(i, c));
    }
    if (n.parts() == 2) clear(n.real_fields(1));
  }

  bool find_poles(std::size_t tile, ConstTile u, ConstTile z, Tile found) const override {
    return r_.find_poles(tile, true, u, z, found);
  }

  double resolving_step(std::size_t tile, const StepPath& path) const override {
    return r_.resolving_step(tile, path);
  }

 private:
  /// g_i = r_i U_i. The planes of g are `width` apart.
  static void multiply(const StagePlanes& r, const double* U, double* g, std::size_t width,
                       int stages) {
    dispatch([=, first = r.first.re, stride = r.stride](auto lanes) {
      for (int i = 0; i < stages; ++i) {
        for_packs(lanes, tile_points, [=](auto at) {
          at(g + i * width) = at(first + i * stride) * at(U + i * tile_points);
        });
      }
    });
  }

  Coefficients::Evaluator r_;
};

Term::Traits Rate::traits() const {
  return {.is_pointwise = r_.is_pointwise(),
          .may_be_sharp = r_.may_be_sharp(),
          .may_have_poles = r_.may_have_poles(),
          .degree = r_.degree() + 1};
}

std::unique_ptr<TermEvaluator> Rate::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

}  // namespace ahat::detail
