#pragma once

#include <concepts>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "ahat/detail/fields_callable.hpp"
#include "ahat/error.hpp"
#include "ahat/vector.hpp"

namespace ahat {

namespace detail {
/// A constant, a value for each point, or code.
template <class Scalar>
using Definition = std::variant<Scalar, Vector<Scalar>, BlockFunction>;

/// A function whose arguments have names. It gets its definition when it is known which coefficient
/// it stands for.
template <class Scalar>
struct Unbound {
  std::function<Definition<Scalar>(const Signature&, const std::string& name)> bind;
};

template <class T, class Scalar>
concept NumberFor = std::is_arithmetic_v<T> || std::same_as<T, Scalar>;

/// A vector can be called too, with an index.
template <class T, class Scalar>
concept CodeFor = !std::derived_from<T, Eigen::EigenBase<T>> && arity_of<T, Scalar>() > 0;

template <class T, class Scalar, class State>
concept CodeOfFields = !std::derived_from<T, Eigen::EigenBase<T>> && arity_of<T, Scalar>() < 0 &&
                       reals_after_fields<T, Scalar, State>() >= 0;
}  // namespace detail

/// A coefficient of an equation: a number, a vector with a value for each point, a callable, or a
/// Formula.
///
/// A callable takes doubles: the state if the coefficient depends on it, then all the coordinates,
/// then the time. It may stop after any of these three groups, so on a line a potential is V(x) or
/// V(x, t), and a rate is r(u), r(u, x) or r(u, x, t). It must be a pure function.
///
/// In the place of the state it may take the values of all fields, as a std::span<const double> for
/// heat and a std::span<const Complex> for Schrödinger's equation.
template <StateScalar Scalar>
class Function {
 public:
  /// Zero.
  Function() = default;

  template <detail::NumberFor<Scalar> Number>
  Function(Number constant) : definition_(Scalar(constant)) {}

  template <class Derived>
  Function(const Eigen::MatrixBase<Derived>& values) : definition_(Vector<Scalar>(values)) {}

  template <detail::CodeFor<Scalar> F>
  Function(F f)
      : definition_(detail::vectorise<Scalar>(
            std::move(f), std::make_index_sequence<detail::arity_of<F, Scalar>()>{})) {}

  template <class F>
  requires detail::CodeOfFields<F, Scalar, double> || detail::CodeOfFields<F, Scalar, Complex>
  Function(F f) {
    using State = std::conditional_t<detail::CodeOfFields<F, Scalar, double>, double, Complex>;
    unbound_.bind = [f = std::move(f)](const detail::Signature& signature,
                                       const std::string& name) {
      return detail::bind_to_fields<Scalar, State>(
          f, signature, name,
          std::make_index_sequence<detail::reals_after_fields<F, Scalar, State>()>{});
    };
  }

  Function(detail::BlockFunction f) : definition_(std::move(f)) {}

  Function(detail::Unbound<Scalar> f) : unbound_(std::move(f)) {}

  /// A copy that is `other` in one material of a CellMesh.
  Function in(std::string material, Function other) const {
    Function result = *this;
    result.materials_.push_back(std::move(material));
    result.pieces_.push_back(std::move(other));
    return result;
  }

  friend const std::vector<std::string>& materials_of(const Function& f) { return f.materials_; }

  /// What it is in a material. The empty name stands for all that it does not name.
  friend Function piece_of(Function f, const std::string& material) {
    for (std::size_t k = f.materials_.size(); k-- > 0;) {
      if (f.materials_[k] == material) return piece_of(f.pieces_[k], material);
    }
    f.materials_.clear();
    f.pieces_.clear();
    return f;
  }

  /// Its definition as the coefficient `name`.
  friend detail::Definition<Scalar> definition_of(const Function& f,
                                                  const detail::Signature& signature,
                                                  const std::string& name) {
    if (!f.materials_.empty()) throw InputError(name, "the " + name + " cannot differ by material");
    return f.unbound_.bind ? f.unbound_.bind(signature, name) : f.definition_;
  }

 private:
  detail::Definition<Scalar> definition_;
  detail::Unbound<Scalar> unbound_;
  std::vector<std::string> materials_;
  std::vector<Function> pieces_;  ///< one for each of those
};

}  // namespace ahat
