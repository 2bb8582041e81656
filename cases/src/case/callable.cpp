#include "case/callable.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/text.hpp"

namespace ahat::detail::cases {
namespace {

using CallableArgument = Callable::Argument;

/// What the name of a callable's parameter stands for.
struct Meaning {
  enum class Kind { field, density, coordinate, k2, time, constant };

  std::string name;
  Kind kind;
  int index = 0;  ///< of the field or the axis
  Complex constant{};

  bool is_state() const { return kind == Kind::field || kind == Kind::density; }

  CallableArgument as_constant() const {
    const double* parts = doubles(&constant);
    return {parts, constant.imag() != 0 ? parts + 1 : nullptr, 0};
  }
};

/// The names that a formula with this signature could use as its variables.
std::vector<Meaning> variables_of(const Signature& signature) {
  using enum Meaning::Kind;
  std::vector<Meaning> variables;
  for (int c = 0; c < signature.components() && !signature.state.empty(); ++c) {
    variables.push_back({signature.fields.empty() ? "u" : signature.fields[c], field, c});
  }
  if (signature.parts() == 2) variables.push_back({"rho", density, signature.own});
  for (int axis = 0; axis < signature.dimension; ++axis) {
    variables.push_back({(signature.is_symbol ? "k" : "") + axis_name(axis), coordinate, axis});
  }
  if (signature.is_symbol) variables.push_back({"k2", k2});
  if (signature.time) variables.push_back({"t", time});
  return variables;
}

[[noreturn]] void reject_parameter(const Setting& setting, const std::string& name,
                                   const std::vector<Meaning>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size() + 1);
  for (const Meaning& variable : variables) names.push_back(variable.name);
  names.emplace_back("the names under [parameters]");
  setting.reject(fmt::format(
      "its parameter '{}' means nothing here. The names say what it depends on, and it may take {}",
      abridge(name), list_of(names, "and")));
}

/// A parameter that means nothing keeps its default, and is left out.
std::vector<Meaning> meanings_of(const Setting& setting, const Signature& signature,
                                 const Parameters& constants) {
  const std::vector<Meaning> variables = variables_of(signature);
  std::vector<Meaning> meanings;
  for (const auto& [name, has_default] : setting.value.callable->parameters) {
    if (const auto found = std::ranges::find(variables, name, &Meaning::name);
        found != variables.end()) {
      meanings.push_back(*found);
    } else if (const auto constant = constants.find(name); constant != constants.end()) {
      meanings.push_back({name, Meaning::Kind::constant, 0, constant->second});
    } else if (!has_default) {
      reject_parameter(setting, name, variables);
    }
  }
  return meanings;
}

Callable::Code code_of(const Setting& setting, const std::vector<Meaning>& meanings,
                       Callable::Extent extent, bool is_complex) {
  Callable::Use use{setting.about(""), {}, extent, is_complex};
  for (const Meaning& meaning : meanings) use.parameters.push_back(meaning.name);
  return setting.value.callable->bind(use);
}

FunctionForm form_of(const std::vector<Meaning>& meanings, int parts) {
  FunctionForm form{.degree = 0};
  for (const Meaning& meaning : meanings) {
    if (meaning.is_state()) form.degree = HUGE_VAL;
    if (meaning.kind == Meaning::Kind::time) form.uses_time = true;
    if (meaning.kind == Meaning::Kind::density) {
      form.inputs.push_back({Input::Kind::density, meaning.index});
    }
    for (int p = 0; p < parts && meaning.kind == Meaning::Kind::field; ++p) {
      form.inputs.push_back({Input::Kind::field, meaning.index, p});
    }
  }
  return form;
}

/// Hands the arguments of a BlockFunction to a callable.
struct CoefficientCall {
  Callable::Code code;
  std::vector<Meaning> meanings;
  std::size_t inputs;
  int dimension;
  int parts;
  ArrayShape shape;  ///< of the arrays, if they have as many points

  void operator()(std::size_t count, const double* const* args, double* re, double* im) const {
    const double* const* const coordinates = args + inputs;
    Vector<double> k2;
    std::vector<CallableArgument> arguments;
    arguments.reserve(meanings.size());
    for (const Meaning& meaning : meanings) {
      switch (meaning.kind) {
        case Meaning::Kind::field:
          arguments.push_back({args[0], parts == 2 ? args[1] : nullptr});
          args += parts;
          break;
        case Meaning::Kind::density:
          arguments.push_back({*args++});
          break;
        case Meaning::Kind::coordinate:
          arguments.push_back({coordinates[meaning.index]});
          break;
        case Meaning::Kind::k2:
          k2.setZero(static_cast<Index>(count));
          for (int axis = 0; axis < dimension; ++axis) {
            k2 += Vector<double>::Map(coordinates[axis], k2.size()).cwiseAbs2();
          }
          arguments.push_back({k2.data()});
          break;
        case Meaning::Kind::time:
          arguments.push_back({coordinates[dimension], nullptr, 0});
          break;
        case Meaning::Kind::constant:
          arguments.push_back(meaning.as_constant());
      }
    }
    code(count == size_of(shape) ? shape : ArrayShape{count}, arguments, re, im);
  }
};

/// A column for each axis, with the points in their natural order.
Eigen::MatrixXd places_in(const CaseDomain& space) {
  const std::vector<Vector<double>> axes = space.coordinates();
  Eigen::MatrixXd places(space.domain().size(), axes.size());
  Index stride = places.rows();
  for (Index axis = 0; axis < places.cols(); ++axis) {
    const Vector<double>& along = axes[axis];
    stride = space.grid() != nullptr ? stride / along.size() : 1;
    for (Index j = 0; j < places.rows(); ++j) places(j, axis) = along[j / stride % along.size()];
  }
  return places;
}

/// Hands a whole state to a callable.
struct ReductionCall {
  Callable::Code code;
  std::vector<Meaning> meanings;
  const Model* model;
  ArrayShape shape;
  Eigen::MatrixXd places;

  double operator()(const Fields& state, double t) const {
    const int parts = state.parts();
    Eigen::MatrixXd u(parts * places.rows(), state.shape().components);
    model->layout().gather(state, u.data());
    Eigen::RowVectorXd rho;
    std::vector<CallableArgument> arguments;
    for (const Meaning& meaning : meanings) {
      if (meaning.kind == Meaning::Kind::field) {
        const double* re = u.col(meaning.index).data();
        arguments.push_back({re, parts == 2 ? re + 1 : nullptr, static_cast<std::size_t>(parts)});
      } else if (meaning.kind == Meaning::Kind::density) {
        const Vector<double> squares = u.rowwise().squaredNorm();
        rho = Eigen::MatrixXd::Map(squares.data(), parts, places.rows()).colwise().sum();
        arguments.push_back({rho.data()});
      } else if (meaning.kind == Meaning::Kind::coordinate) {
        arguments.push_back({places.col(meaning.index).data()});
      } else {
        arguments.push_back(meaning.kind == Meaning::Kind::time ? CallableArgument{&t, nullptr, 0}
                                                                : meaning.as_constant());
      }
    }
    double result = 0;
    code(shape, arguments, &result, nullptr);
    return result;
  }
};

}  // namespace

BlockFunction bind_coefficient(const Setting& setting, const Signature& signature,
                               const Parameters& constants, const ArrayShape& shape,
                               bool is_complex) {
  const std::vector<Meaning> meanings = meanings_of(setting, signature, constants);
  const FunctionForm form = form_of(meanings, signature.parts());
  const bool takes_all = !form.uses_state() && !signature.is_symbol;
  const bool takes_places =
      !form.uses_state() || form.uses_time ||
      std::ranges::count(meanings, Meaning::Kind::coordinate, &Meaning::kind) > 0;
  const auto extent = takes_all ? Callable::Extent::all_points : Callable::Extent::some_points;
  const CoefficientCall call{code_of(setting, meanings, extent, is_complex),
                             meanings,
                             form.inputs.size(),
                             signature.dimension,
                             signature.parts(),
                             takes_all ? shape : ArrayShape{0}};
  return {.arity = static_cast<int>(form.inputs.size()) + (takes_places ? signature.dimension : 0) +
                   (form.uses_time ? 1 : 0),
          .call = call,
          .form = form,
          .takes_all_points = takes_all};
}

Observable bind_reduction(const Setting& setting, const Signature& signature,
                          const Parameters& constants, const CaseDomain& space,
                          const Model& model) {
  const std::vector<Meaning> meanings = meanings_of(setting, signature, constants);
  return {setting.key, ReductionCall{code_of(setting, meanings, Callable::Extent::reduction, false),
                                     meanings, &model, space.shape(), places_in(space)}};
}

}  // namespace ahat::detail::cases
