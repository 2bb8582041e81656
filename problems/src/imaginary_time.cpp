#include "imaginary_time.hpp"

#include <utility>

#include "ahat/detail/simd.hpp"

namespace ahat::detail {
namespace {

class ImaginaryTimeTerm final : public Term {
 public:
  explicit ImaginaryTimeTerm(std::unique_ptr<Term> wave) : wave_(std::move(wave)) {}

  void set_times(std::span<const double> times) override { wave_->set_times(times); }

  void rate(std::size_t tile, ConstTile u, ConstTile z, Tile n) const override {
    wave_->rate(tile, u, z, n);
    for_packs(n.size(), [=](auto at) { at(n.re) = at(n.im); });
    clear({n.im, nullptr, n.count});
  }

  void slope(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    Scratch scratch;
    const Tile n = scratch.tile(2, z.count);
    wave_->rate(tile, u, z, n);
    form_stages(u, z, g);
    for_packs(g.size(), [=](auto at) {
      at(g.re) *= at(n.im);
      at(g.im) *= at(n.im);
    });
  }

  void add_source(std::size_t /*tile*/, Tile /*g*/) const override {}

 private:
  std::unique_ptr<Term> wave_;
};

}  // namespace

ImaginaryTime::ImaginaryTime(const Model& wave, std::shared_ptr<const Space> space, double kinetic)
    : Equation(std::move(space), {kinetic, 2}), wave_(wave) {}

Model::Traits ImaginaryTime::traits() const {
  return {.parts = 2,
          .problem_class = ProblemClass::dissipative,
          .has_slope = true,
          .has_reaction = false};
}

DirectCost ImaginaryTime::direct_cost() const {
  if (space().direct_cost() != DirectCost::unavailable) return space().direct_cost();
  return space().dimension() == 1 ? DirectCost::low : DirectCost::high;
}

std::unique_ptr<DirectSolver> ImaginaryTime::direct_solver(int systems) const {
  return space().direct_cost() == DirectCost::unavailable ? approximate_solver(systems)
                                                          : Equation::direct_solver(systems);
}

std::unique_ptr<Term> ImaginaryTime::term(int stages) const {
  return std::make_unique<ImaginaryTimeTerm>(wave_.term(stages));
}

}  // namespace ahat::detail
