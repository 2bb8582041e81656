#pragma once

#include <filesystem>
#include <span>
#include <type_traits>
#include <vector>

#include "io/npy.hpp"
#include "io/write_file.hpp"

namespace ahat::app {

/// Of float64 or complex128, in C order.
template <class Scalar>
void write_npy(const std::filesystem::path& path, const Shape& shape,
               const std::vector<Scalar>& values) {
  write_file(
      path, npy_header(shape, !std::is_same_v<Scalar, double>).append(bytes_of(std::span(values))));
}

}  // namespace ahat::app
