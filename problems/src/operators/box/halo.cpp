#include "operators/box/halo.hpp"

#include <span>

#include "domains/geometry.hpp"

namespace ahat::detail {

Halo::Halo(const Layout& layout, const Axis& first_axis, std::size_t depth)
    : ranks_(layout.ranks()),
      own_(ranks_.local_range(first_axis.points)),
      depth_(depth),
      layer_size_(layout.points() / own_.count) {
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    const LocalRange theirs = ranks_.local_range(own_.total, rank);
    for (std::size_t slot = 0; slot < 2 * depth; ++slot) {
      const auto j =
          static_cast<std::ptrdiff_t>((slot < depth ? theirs.first : theirs.end()) + slot - depth);
      const auto [index, sign] = image(first_axis, j);
      if (own_.holds(index)) duties_.push_back({rank, slot, index - own_.first, sign});
      if (rank == ranks_.rank()) sources_.push_back(ranks_.owner(index, own_.total));
    }
  }
}

void Halo::fetch(const Fields& fields) {
  planes_ = static_cast<std::size_t>(fields.parts()) * fields.count();
  const std::size_t size = planes_ * layer_size_;
  slots_.resize(sources_.size() * size);
  outgoing_.resize(duties_.size() * size);
  const auto slot_at = [&](std::size_t slot) {
    return std::span(slots_).subspan(slot * size, size);
  };

  out_.clear();
  for (const auto [rank, slot, layer, sign] : duties_) {
    const bool stays = rank == ranks_.rank();
    const auto values =
        stays ? slot_at(slot) : std::span(outgoing_).subspan(out_.size() * size, size);
    for (std::size_t p = 0; p < planes_; ++p) {
      const Plane plane(fields, p);
      for (std::size_t k = 0; k < layer_size_; ++k) {
        values[p * layer_size_ + k] = sign * plane[layer * layer_size_ + k];
      }
    }
    if (!stays) out_.push_back({rank, values});
  }
  in_.clear();
  for (std::size_t slot = 0; slot < sources_.size(); ++slot) {
    if (sources_[slot] != ranks_.rank()) in_.push_back({sources_[slot], slot_at(slot)});
  }
  ranks_.exchange(out_, in_);
}

const double* Halo::layer(std::ptrdiff_t j, std::size_t plane) const {
  const std::size_t slot = depth_ + j - (j < 0 ? 0 : own_.count);
  return &slots_[(slot * planes_ + plane) * layer_size_];
}

}  // namespace ahat::detail
