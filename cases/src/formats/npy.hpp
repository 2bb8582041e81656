#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>
#include <vector>

namespace ahat::detail::cases {

using ArrayShape = std::vector<std::uint64_t>;

/// The number of elements.
std::uint64_t size_of(const ArrayShape& shape);

/// As NumPy prints it: "(3,)" or "(2, 3)".
std::string to_string(const ArrayShape& shape);

/// An array in NumPy's format: versions 1 to 3, either order, either byte order, of booleans,
/// integers, or 32- or 64-bit reals or complex numbers. Every fault is an InputError.
class NpyReader {
 public:
  /// Reads the header alone, and checks that the file holds all that it promises.
  explicit NpyReader(const std::filesystem::path& path);

  const ArrayShape& shape() const { return shape_; }
  std::size_t size() const { return size_; }

  /// Fills `values` with consecutive elements in C order, from the one at index `first`. It holds
  /// none of the others, and may be called again. An imaginary part is refused rather than dropped.
  void read(std::span<double> values, std::size_t first = 0);
  void read(std::span<std::complex<double>> values, std::size_t first = 0);

 private:
  std::string read_header(std::uintmax_t file_size);
  void set_type(const std::string& description);
  void move_to(std::size_t position);
  std::complex<double> next();
  template <class Store>
  void read_range(std::size_t first, std::size_t count, const Store& store);
  [[noreturn]] void reject(const std::string& reason) const;

  std::filesystem::path path_;
  std::ifstream file_;
  ArrayShape shape_;
  std::size_t size_ = 1;
  ArrayShape stored_axes_;  ///< those longer than 1, the fastest first; all as one in C order
  std::uintmax_t data_start_ = 0;
  std::size_t position_ = 0;  ///< the stored element that the file is at
  bool swap_bytes_ = false;
  std::size_t parts_ = 1;  ///< 2 if complex
  std::size_t part_bytes_ = 0;
  double (*decode_)(const char*) = nullptr;
};

/// What goes before an array of float64 or complex128 in C order.
std::string npy_header(const ArrayShape& shape, bool is_complex);

}  // namespace ahat::detail::cases
