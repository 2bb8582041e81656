#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "ahat/vector.hpp"

#include "formats/matrix_market.hpp"
#include "formats/npy.hpp"

namespace ahat::detail::cases {

/// Numbers in the memory of a host language, which stand in a case where a file could.
struct Array {
  /// Where each number of a sparse matrix lies. Numbers at one place add up.
  struct Pattern {
    std::span<const std::int64_t> rows;
    std::span<const std::int64_t> columns;
  };

  ArrayShape shape;
  bool is_complex = false;
  std::span<const double> parts{};  ///< in C order, with a complex number's two next to each other
  std::optional<Pattern> pattern{};
  std::shared_ptr<const void> owner{};  ///< of what the spans refer to

  std::size_t size() const { return parts.size() / (is_complex ? 2 : 1); }
  Complex operator[](std::size_t k) const {
    return is_complex ? Complex(parts[2 * k], parts[2 * k + 1]) : parts[k];
  }

  // These throw InputError. They read a dense array as those of NpyReader do.
  void read(std::span<double> values, std::size_t first = 0) const;
  void read(std::span<Complex> values, std::size_t first = 0) const;

  /// An array with one axis is the diagonal. Throws InputError.
  MarketMatrix as_matrix() const;

  /// The CRC-32 of the numbers and of their places.
  std::uint32_t checksum() const;
};

}  // namespace ahat::detail::cases
