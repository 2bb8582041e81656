#include "terms/rotation.hpp"

#include <utility>

#include "functions/for_key.hpp"

namespace ahat::detail {

/// It keeps each component of each stage as a field of its own, which is how a tile lists them.
class Rotation::Evaluator final : public TermEvaluator {
 public:
  Evaluator(const Rotation& term, int stages)
      : term_(term),
        shape_{2, static_cast<int>(term.omega_.size())},
        stages_(term.layout_.tiles(), complex_scalar, stages * shape_.components),
        images_(term.layout_.tiles(), complex_scalar, stages_.count()),
        generator_(term.generator_(2, stages_.count())) {}

  void set_times(std::span<const double> /*times*/) override {}

  void prepare(const Fields& u, const Fields* z) override {
    const int stages = stages_.count() / shape_.components;
    term_.layout_.for_each_tile([&](std::size_t tile) {
      form_stages(u[tile], z != nullptr ? (*z)[tile] : zero_tile(shape_, stages),
                  packed_tile(stages_[tile].re, shape_, stages));
    });
    generator_(stages_, images_);
  }

  void evaluate(std::size_t tile, ConstTile u, ConstTile z, Tile g) const override {
    clear(g);
    add_coupling(tile, u, z, g);
  }

  void add_coupling(std::size_t tile, ConstTile /*u*/, ConstTile /*z*/, Tile g) const override {
    for (int k = 0; k < images_.count(); ++k) {
      add(term_.omega_[k % shape_.components], images_[tile].field(k), g.scalars().field(k));
    }
  }

 private:
  const Rotation& term_;
  Shape shape_;
  Fields stages_;
  Fields images_;
  FieldMap generator_;
};

Rotation::Rotation(const FieldSet& fields, std::vector<double> omega)
    : layout_(fields.space().layout()), omega_(std::move(omega)) {
  for (int c = 0; c < fields.size(); ++c) {
    const std::string key = fields.key(c, "rotation");
    require_number(key, omega_[c], Sign::any);
    if (omega_[c] == 0 || generator_) continue;
    generator_ = for_key(key, [&] { return fields.space().rotation(); });
  }
}

Term::Traits Rotation::traits() const {
  return {.is_pointwise = false,
          .keeps_mass = true,
          .may_be_sharp = false,
          .has_coupling = true,
          .degree = 1};
}

std::unique_ptr<TermEvaluator> Rotation::evaluator(int stages) const {
  return std::make_unique<Evaluator>(*this, stages);
}

}  // namespace ahat::detail
