#pragma once

#include <filesystem>
#include <span>
#include <type_traits>

#include "ahat/vector.hpp"

#include "case/case_domain.hpp"
#include "store/hdf5_file.hpp"

// How a state that is divided among ranks lies in a file: whole, and in C order. In memory, a
// rank has its part of one field after its part of another.

namespace ahat::detail::cases {

template <StateScalar Scalar>
inline constexpr Element element_of =
    std::is_same_v<Scalar, double> ? Element::real : Element::complex;

/// This rank's part of a state, with a complex number's parts side by side.
template <class State>
auto doubles_of(State& u) {
  using Double = std::conditional_t<std::is_const_v<State>, const double, double>;
  return std::span(reinterpret_cast<Double*>(u.data()),
                   u.size() * sizeof(*u.data()) / sizeof(double));
}

/// The inverse of doubles_of().
template <StateScalar Scalar>
Eigen::Map<const Vector<Scalar>> as_state(std::span<const double> values) {
  return {reinterpret_cast<const Scalar*>(values.data()),
          static_cast<Index>(values.size_bytes() / sizeof(Scalar))};
}

/// Part k of so many equal ones, such as a field of a state.
template <class Double>
std::span<Double> part_of(std::span<Double> values, std::size_t k, std::size_t parts) {
  return values.subspan(k * (values.size() / parts), values.size() / parts);
}

/// Where this rank's part lies in a whole field.
Slab own_slab(const CaseDomain& space);

/// Puts the axis of time before those of a state.
ArrayShape with_time(std::uint64_t time, ArrayShape state);

/// Writes the state as an NPY file, atomically. If there are any named fields, they are its first
/// axis. Collective.
void write_state(const std::filesystem::path& path, const CaseDomain& space,
                 std::size_t named_fields, Element element, std::span<const double> values);

}  // namespace ahat::detail::cases
