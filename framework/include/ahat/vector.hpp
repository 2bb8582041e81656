#pragma once

#include <complex>
#include <concepts>

#include <Eigen/Core>

namespace ahat {

using Complex = std::complex<double>;
using Index = Eigen::Index;

/// The scalar of a state: real for heat, complex for Schrödinger.
template <class T>
concept StateScalar = std::same_as<T, double> || std::same_as<T, Complex>;

/// One value for each point of a grid.
template <class Scalar>
using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

/// A view of a Vector, or of any contiguous storage through Eigen::Map.
template <class Scalar>
using VectorRef = Eigen::Ref<Vector<std::type_identity_t<Scalar>>>;
template <class Scalar>
using ConstVectorRef = Eigen::Ref<const Vector<std::type_identity_t<Scalar>>>;

}  // namespace ahat
