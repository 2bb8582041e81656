#pragma once

#include <filesystem>
#include <type_traits>
#include <vector>

#include "formats/npy.hpp"
#include "store/atomic_file.hpp"

namespace ahat {

using detail::cases::ArrayShape;
using detail::cases::NpyReader;

/// Of float64 or complex128, in C order.
template <class Scalar>
void write_npy(const std::filesystem::path& path, const ArrayShape& shape,
               const std::vector<Scalar>& values) {
  std::string bytes = detail::cases::npy_header(shape, !std::is_same_v<Scalar, double>);
  bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Scalar));
  detail::cases::write_file(path, bytes);
}

}  // namespace ahat
