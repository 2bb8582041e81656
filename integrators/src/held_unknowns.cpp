#include "held_unknowns.hpp"

#include <algorithm>
#include <utility>

namespace ahat::detail {

HeldUnknowns::HeldUnknowns(const Model& model) {
  const HeldValues& held = model.held();
  if (held.unknowns.empty()) return;
  const int parts = model.shape().parts;
  for (const std::size_t unknown : held.unknowns) {
    for (int p = 0; p < parts; ++p) places_.push_back(unknown * parts + p);
  }
  writer_ = held.make_writer();
  saved_.resize(places_.size());
  copy_.resize(model.size() * parts);
}

const double* HeldUnknowns::hidden(const double* u) {
  if (places_.empty()) return u;
  std::copy_n(u, copy_.size(), copy_.begin());
  for (const std::size_t place : places_) copy_[place] = 0;
  return copy_.data();
}

void HeldUnknowns::hide(double* u) {
  for (std::size_t k = 0; k < places_.size(); ++k) saved_[k] = std::exchange(u[places_[k]], 0);
}

void HeldUnknowns::restore(double* u) const {
  for (std::size_t k = 0; k < places_.size(); ++k) u[places_[k]] = saved_[k];
}

}  // namespace ahat::detail
