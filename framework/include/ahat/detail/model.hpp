#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/certificate.hpp"
#include "ahat/detail/balance_law.hpp"
#include "ahat/detail/discretisation.hpp"
#include "ahat/detail/linear_operator.hpp"
#include "ahat/detail/term.hpp"
#include "ahat/function.hpp"

namespace ahat::detail {

/// A real number that a run can report about its state. All ranks evaluate it together.
struct Observable {
  std::string name;
  std::function<double(const Fields& u, double t)> value;
};

/// Binds a user's functions to the points and the fields of an equation.
class Binder {
 public:
  virtual ~Binder() = default;

  /// Of the fields. It is empty if the one field is called u.
  virtual const std::vector<std::string>& names() const = 0;

  /// Sets the scalar field `values` to f(x…, t). Its random numbers depend on the name.
  virtual void sample(const BlockFunction& f, const std::string& name, double t,
                      Fields& values) const = 0;

  /// For a function of the fields that has the same value at all points, such as an integral.
  /// Throws InputError for any other. The result has work space, and serves one thread at a time.
  virtual Observable observable(const Function<double>& f, const std::string& name) const = 0;
};

/// What a proof of stability for L says about an equation, in the names of its coefficients.
struct Coverage {
  std::vector<std::string> covered{};      ///< the parts of L, or of the same class
  std::vector<std::string> lower_order{};  ///< the parts of G
  std::optional<std::string> obstacle{};   ///< why the equation is not semilinear, if it is not
  std::string evidence{};                  ///< how the sign of a mesh's matrices is known
};

/// The unknowns whose values are given, such as the nodes of a mesh on a wall with a value. Within
/// a step they are 0, and L and the terms keep them so. Their layout has the natural order.
struct HeldValues {
  /// Sets them to their values at t, in a state as the caller has it. It does not allocate.
  using Writer = std::function<void(double t, double* u)>;

  std::vector<std::size_t> unknowns{};  ///< component · points + point
  std::function<Writer()> make_writer{};
};

/// For each of some materials, and then for the rest of the domain: its part of the capacity of
/// field c at each point.
using MaterialShares =
    std::function<std::vector<Vector<double>>(const std::vector<std::string>& materials, int c)>;

/// The equation u' = L u + G(u, t) + f(t), as the integrators see it. It is immutable.
class Model {
 public:
  struct Definition {
    std::shared_ptr<const Discretisation> space;
    int parts;                  ///< 1 for a real state and 2 for a complex one
    LinearOperators operators;  ///< one for each component
    Terms terms;
    std::vector<Observable> observables{};  ///< "maximum", the largest |u|, comes by itself

    /// Makes u' = −H(u) u, for the Hamiltonian H of a Schrödinger equation without its losses and
    /// sources. Other equations leave it empty.
    std::function<Model()> imaginary_time{};

    /// Makes the same equation with more of it in L, for which only the exact flow is known.
    std::function<Model()> for_splitting{};

    std::shared_ptr<const Binder> binder{};
    Coverage coverage{};
    HeldValues held{};
    MaterialShares material_shares{};
    std::shared_ptr<const BalanceLaw> balance_law{};
  };

  /// Those of the sum of the terms, but `keeps_mass` is about the flow of the whole equation.
  struct Traits : Term::Traits {
    bool oscillates;  ///< whether the state is complex, and L's numerical range is imaginary
    ProblemClass problem_class;
    TimeDependence time_dependence;
  };

  /// Throws InputError unless there are 1 to max_components operators.
  explicit Model(Definition definition);

  const Discretisation& space() const { return *definition_.space; }
  const Layout& layout() const { return layout_; }
  Shape shape() const { return shape_; }
  const Traits& traits() const { return traits_; }

  /// The number of unknowns on this rank. A state lists them component by component.
  std::size_t size() const { return shape_.components * layout_.points(); }

  const LinearOperator& linear() const { return *linear_; }
  const Term& term() const { return *term_; }
  const TimeData& time_data() const { return time_data_; }

  /// Throws InputError if it has no observable of this name.
  double observe(std::string_view name, const Fields& u, double t) const;

  /// Throws InputError if its points have no coordinates, and its fields no names.
  const Binder& binder() const;

  const Coverage& coverage() const { return definition_.coverage; }

  const HeldValues& held() const { return definition_.held; }
  void write_held(double t, double* u) const;
  void clear_held(Fields& u) const;

  const MaterialShares& material_shares() const { return definition_.material_shares; }

  /// Null if its runs keep no balance.
  const BalanceLaw* balance_law() const { return definition_.balance_law.get(); }

  /// The form of a model that splitting steps. That may be the model itself.
  friend std::shared_ptr<const Model> for_splitting(const std::shared_ptr<const Model>& model) {
    const auto& make = model->definition_.for_splitting;
    return make ? std::make_shared<const Model>(make()) : model;
  }

  Model imaginary_time() const { return definition_.imaginary_time(); }

  Fields fields(int count, Use use = Use::always) const {
    return {layout_.tiles(), shape_, count, use};
  }

 private:
  Definition definition_;
  const Layout& layout_;
  Shape shape_;
  std::shared_ptr<const LinearOperator> linear_;
  std::shared_ptr<const Term> term_;
  TimeData time_data_;
  Traits traits_;
};

}  // namespace ahat::detail
