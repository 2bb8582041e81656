#include "case/array.hpp"

#include <cmath>
#include <limits>
#include <vector>

#include <fmt/format.h>
#include <zlib.h>

#include "ahat/error.hpp"

namespace ahat::detail::cases {
namespace {

void require_dense(const Array& array) {
  if (array.pattern) throw InputError("must be a dense array, and not a sparse matrix");
}

template <class Number>
uLong add_to_checksum(uLong sum, std::span<const Number> numbers) {
  if (numbers.empty()) return sum;  // zlib would take a null pointer for a new start
  return crc32_z(sum, reinterpret_cast<const Bytef*>(numbers.data()), numbers.size_bytes());
}

}  // namespace

void Array::read(std::span<double> values, std::size_t first) const {
  require_dense(*this);
  for (std::size_t k = first; k < first + values.size(); ++k) {
    const Complex value = (*this)[k];
    if (value.imag() != 0) {
      throw InputError(fmt::format("is complex at index {}, and must be real", k));
    }
    values[k - first] = value.real();
  }
}

void Array::read(std::span<Complex> values, std::size_t first) const {
  require_dense(*this);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = (*this)[first + k];
}

MarketMatrix Array::as_matrix() const {
  if (shape.empty() || shape.size() > 2 || shape.front() != shape.back() || shape.front() == 0) {
    throw InputError("must be a square matrix, or the diagonal of one");
  }
  constexpr std::uint64_t most = std::numeric_limits<MarketMatrix::StorageIndex>::max();
  const std::uint64_t n = shape.front();
  if (n > most || size() > most) {
    throw InputError(fmt::format("passes the limit of {} rows or entries", most));
  }
  std::vector<Eigen::Triplet<Complex>> entries;
  for (std::size_t k = 0; k < size(); ++k) {
    const std::uint64_t row = pattern ? pattern->rows[k] : shape.size() == 1 ? k : k / n;
    const std::uint64_t column = pattern ? pattern->columns[k] : k % n;
    const Complex value = (*this)[k];
    if (row >= n || column >= n || !std::isfinite(std::abs(value))) {
      throw InputError(
          fmt::format("the entry [{}, {}] must be finite, and lie within the matrix", row, column));
    }
    if (value != 0.0) entries.emplace_back(row, column, value);
  }
  MarketMatrix matrix(static_cast<Index>(n), static_cast<Index>(n));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

std::uint32_t Array::checksum() const {
  uLong sum = add_to_checksum(0, parts);
  if (pattern) sum = add_to_checksum(add_to_checksum(sum, pattern->rows), pattern->columns);
  return static_cast<std::uint32_t>(sum);
}

}  // namespace ahat::detail::cases
