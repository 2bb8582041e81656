#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ahat/certificate.hpp"
#include "ahat/detail/discretisation.hpp"
#include "ahat/detail/linear_operator.hpp"
#include "ahat/detail/term.hpp"

namespace ahat::detail {

/// A real number that a run can report about its state. All ranks evaluate it together.
struct Observable {
  std::string name;
  std::function<double(const Fields& u, double t)> value;
};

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
