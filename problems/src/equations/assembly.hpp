#pragma once

#include <algorithm>
#include <deque>
#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "ahat/detail/term.hpp"
#include "ahat/domain.hpp"

#include "walls/wall_data.hpp"
#include "walls/wall_flux.hpp"
#include "walls/weighted_term.hpp"

namespace ahat::detail {

/// Those of the terms that are not zero. They belong to `owner`, and keep it alive.
template <class... Members>
Terms nonzero_terms(const std::shared_ptr<const void>& owner, const Members&... members) {
  Terms terms;
  ((members.is_zero() ? void() : void(terms.emplace_back(owner, &members))), ...);
  return terms;
}

template <class T>
std::vector<T> operator+(std::vector<T> first, const std::vector<T>& second) {
  std::ranges::copy(second, std::back_inserter(first));
  return first;
}

/// The list of property(c) for c = 0 … count − 1.
template <class Property>
auto for_each_field(std::size_t count, const Property& property) {
  std::vector<std::decay_t<decltype(property(0))>> list;
  for (std::size_t c = 0; c < count; ++c) list.push_back(property(static_cast<int>(c)));
  return list;
}

/// The FieldSet of some HeatFields or SchroedingerFields.
template <class Field>
FieldSet field_set(const Domain& domain, std::vector<std::string> names,
                   std::span<const Field> given) {
  std::vector<std::string> walls;
  for (const Field& field : given) {
    for (const auto& wall : field.coefficients.walls) walls.push_back(wall.name);
  }
  return {space_of(domain), std::move(names),
          for_each_field(given.size(), [&](int c) { return given[c].coefficients.boundary_value; }),
          std::move(walls)};
}

/// The terms of an equation that may differ by material: one Piece for each region.
template <class Piece>
class Piecewise {
 public:
  /// Each is made from the arguments and the name of its material.
  template <class... Arguments>
  Piecewise(const Media& media, const std::vector<std::string>& materials,
            const Arguments&... arguments) {
    for (const Region& region : regions_of(media.fields().space(), materials)) {
      if (!media.fields().space().layout().ranks().any(region.indicator.most() > 0)) continue;
      regions_.push_back(region);
      pieces_.emplace_back(arguments..., region.material);
    }
  }

  const std::deque<Piece>& pieces() const { return pieces_; }

  /// terms_of(piece) for all pieces, with the weights that a member of Media gives.
  template <class TermsOf>
  Terms terms(const Media& media, const TermsOf& terms_of,
              decltype(&Media::volumes) weights = &Media::source_weights) const {
    Terms all;
    for (std::size_t k = 0; k < pieces_.size(); ++k) {
      const Terms own = terms_of(pieces_[k]);
      if (!own.empty()) all = std::move(all) + weighted(media, (media.*weights)(regions_[k]), own);
    }
    return all;
  }

 private:
  std::vector<Region> regions_;
  std::deque<Piece> pieces_;
};

/// What the walls add to the right-hand side.
struct WallTerms {
  explicit WallTerms(const Media& media) : data(media), fluxes(wall_fluxes(media)) {}

  /// The fluxes that depend on the state, as terms that keep `owner` alive.
  Terms of_state(const std::shared_ptr<const void>& owner, const Media& media) const {
    Terms terms;
    for (const auto& flux : fluxes) terms.emplace_back(owner, flux.get());
    return terms.empty() ? terms : weighted(media, media.flow_weights(), terms);
  }

  WallData data;
  std::vector<std::shared_ptr<const WallFlux>> fluxes;
};

}  // namespace ahat::detail
