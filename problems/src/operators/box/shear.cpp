#include "operators/box/shear.hpp"

#include <utility>

#include "ahat/detail/parallel.hpp"

#include "domains/geometry.hpp"
#include "operators/phase.hpp"

namespace ahat::detail {
namespace {

std::vector<double> odd_wave_numbers(const Axis& axis, const std::vector<std::size_t>& modes) {
  std::vector<double> k(modes.size());
  for (std::size_t place = 0; place < k.size(); ++place) {
    k[place] = odd_wave_number(axis, modes[place]);
  }
  return in_whole_tiles(std::move(k));
}

std::vector<double> group_positions(const Axis& across, LocalRange lines, std::size_t group_size) {
  std::vector<double> positions;
  for (std::size_t line = lines.first; line < lines.end(); line += group_size) {
    positions.push_back(coordinate(across, static_cast<std::ptrdiff_t>(line)));
  }
  return positions;
}

}  // namespace

Shear::Shear(const Axis& axis, const std::vector<std::size_t>& modes, AxisFlow flow,
             const Axis& across, LocalRange lines, Lanes lanes)
    : flow_(std::move(flow)),
      wave_numbers_(odd_wave_numbers(axis, modes)),
      pitch_(wave_numbers_.size()),
      positions_(group_positions(across, lines, lanes == Lanes::same_position ? 1 : pencil_lines)),
      offset_angles_(lanes == Lanes::same_position ? 0 : pencil_lines * pitch_),
      groups_(positions_.size() * pitch_),
      offsets_(offset_angles_.size()) {
  for (std::size_t j = 0; j < offset_angles_.size(); ++j) {
    const std::size_t line = lanes == Lanes::by_line ? j % pencil_lines : j / pitch_;
    const std::size_t place = lanes == Lanes::by_line ? j / pencil_lines : j % pitch_;
    offset_angles_[j] = static_cast<double>(line) * spacing(across) * wave_numbers_[place];
  }
}

void Shear::tabulate(std::complex<double> q, double s, int threads) {
  offsets_.exponentials({0, s}, offset_angles_.data(), offset_angles_.size(), 1);
  const ModeFactors flow = flow_.factors(q);
  parallel_for(positions_.size(), threads, [&](std::size_t group, int) {
    dispatch([flow, size = pitch_, shift = s * positions_[group], k = wave_numbers_.data(),
              re = groups_.re() + group * pitch_,
              im = groups_.im() + group * pitch_]<int lanes>(Width<lanes> width) {
      using Z = ComplexPack<lanes>;
      for_phases(
          width, size, [=](At<lanes> at) { return shift * load_unaligned<lanes>(k + at.offset); },
          [=](At<lanes> at, const Z& phase) {
            (Z::load(flow.re, flow.im, at.offset) * phase).store(re, im, at.offset);
          });
    });
  });
}

ModeFactors Shear::of_line(std::size_t line, std::size_t first, std::size_t count,
                           Tile room) const {
  for_packs(count, [a = of_group(line / pencil_lines).from(first),
                    b = offsets_.factors().from(line % pencil_lines * pitch_ + first), re = room.re,
                    im = room.im]<int lanes>(At<lanes> at) {
    using Z = ComplexPack<lanes>;
    (Z::load(a.re, a.im, at.offset) * Z::load(b.re, b.im, at.offset)).store(re, im, at.offset);
  });
  return {room.re, room.im};
}

}  // namespace ahat::detail
