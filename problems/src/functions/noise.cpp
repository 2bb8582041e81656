#include "functions/noise.hpp"

#include <cmath>
#include <numbers>

#include "ahat/detail/random.hpp"

namespace ahat::detail {
namespace {

/// By the transform of Box and Muller, "A note on the generation of random normal deviates".
double random_normal(std::uint64_t stream, std::uint64_t index) {
  const double radius = std::sqrt(-2 * std::log1p(-random_fraction(stream, 2 * index)));
  return radius * std::cos(2 * std::numbers::pi * random_fraction(stream, 2 * index + 1));
}

}  // namespace

FieldMapFactory noise(const Layout& layout, const FieldOperation& operation,
                      std::string_view name) {
  std::uint64_t stream = random_bits(random_bits(0, operation.seed), operation.draw);
  for (const unsigned char letter : name) stream = random_bits(stream, letter);
  const auto draw =
      operation.kind == FieldOperation::Kind::normal_noise ? random_normal : random_fraction;
  return [&layout, stream, draw](int /*parts*/, int /*count*/) -> FieldMap {
    return [&layout, stream, draw](const Fields& /*in*/, Fields& out) {
      layout.for_each_tile([&](std::size_t tile) {
        const Tile values = out[tile];
        for (std::size_t j = 0; j < layout.points_in(tile); ++j) {
          values.re[j] = draw(stream, layout.local_range().first + layout.point(tile, j));
        }
        for (int i = 1; i < values.count; ++i) copy(values.field(0), values.field(i));
      });
    };
  };
}

}  // namespace ahat::detail
