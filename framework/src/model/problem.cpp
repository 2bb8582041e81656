#include "ahat/problem.hpp"

#include <algorithm>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "ahat/detail/checks.hpp"
#include "ahat/detail/model.hpp"

namespace ahat {
namespace {

template <class State>
detail::Fields as_field(const detail::Model& model, const State& u) {
  detail::require_size(u.size(), model.size());
  detail::Fields field = model.fields(1);
  model.layout().scatter(detail::doubles(u.data()), field);
  return field;
}

/// Random numbers depend on the name, so that each field gets its own.
template <class Scalar>
Vector<Scalar> values_of(const detail::Model& model, const Function<Scalar>& f, double t,
                         const std::string& name) {
  const detail::Layout& layout = model.layout();
  const auto points = static_cast<Index>(layout.points());
  const auto definition = definition_of(f, {{}, model.space().dimension(), true, true}, name);
  if (const auto* constant = std::get_if<Scalar>(&definition)) {
    return Vector<Scalar>::Constant(points, *constant);
  }
  if (const auto* values = std::get_if<Vector<Scalar>>(&definition)) {
    detail::require_size(values->size(), layout.points());
    return *values;
  }
  detail::Fields field(layout.tiles(), {model.shape().parts}, 1);
  model.binder().sample(std::get<detail::BlockFunction>(definition), name, t, field);
  Vector<Scalar> values(points);
  layout.gather(field, detail::doubles(values.data()));
  return values;
}

/// A point between materials gets the mean that keeps the heat of field c.
template <class Scalar>
Vector<Scalar> mixed_values(const detail::Model& model, const Function<Scalar>& f, double t,
                            const std::string& name, int c) {
  std::vector<std::string> materials;
  for (const std::string& material : materials_of(f)) {
    if (std::ranges::count(materials, material) == 0) materials.push_back(material);
  }
  if (materials.empty() || !model.material_shares()) return values_of(model, f, t, name);
  const std::vector<Vector<double>> shares = model.material_shares()(materials, c);
  materials.emplace_back();
  Vector<Scalar> mean = Vector<Scalar>::Zero(shares.front().size());
  for (std::size_t k = 0; k < shares.size(); ++k) {
    const Vector<Scalar> values = values_of(model, piece_of(f, materials[k]), t, name);
    for (Index j = 0; j < mean.size(); ++j) {
      if (shares[k][j] > 0) mean[j] += shares[k][j] * values[j];
    }
  }
  return mean;
}

}  // namespace

template <StateScalar Scalar>
Problem<Scalar>::Problem(std::shared_ptr<const detail::Model> model) : model_(std::move(model)) {}

template <StateScalar Scalar>
Index Problem<Scalar>::size() const {
  return static_cast<Index>(model_->size());
}

template <StateScalar Scalar>
int Problem<Scalar>::fields() const {
  return model_->shape().components;
}

template <StateScalar Scalar>
ProblemClass Problem<Scalar>::problem_class() const {
  return model_->traits().problem_class;
}

template <StateScalar Scalar>
Vector<Scalar> Problem<Scalar>::sample(const Function<Scalar>& f, double t) const {
  return mixed_values(*model_, f, t, "function", 0);
}

template <StateScalar Scalar>
Vector<Scalar> Problem<Scalar>::sample_fields(const std::vector<Function<Scalar>>& functions,
                                              double t) const {
  if (std::ssize(functions) != fields()) {
    throw InputError("function",
                     fmt::format("there are {} functions, and the problem has {} fields",
                                 functions.size(), fields()));
  }
  Vector<Scalar> u(size());
  const Index points = size() / fields();
  for (int c = 0; c < fields(); ++c) {
    const std::string name = fields() > 1 ? fmt::format("function {}", c + 1) : "function";
    u.segment(c * points, points) = mixed_values(*model_, functions[c], t, name, c);
  }
  return u;
}

template <StateScalar Scalar>
double Problem<Scalar>::observe(const Function<double>& f, const ConstVectorRef<Scalar>& u,
                                double t) const {
  return model_->binder().observable(f, "observable").value(as_field(*model_, u), t);
}

template <StateScalar Scalar>
double Problem<Scalar>::mass(const ConstVectorRef<Scalar>& u) const {
  return model_->observe("mass", as_field(*model_, u), 0);
}

template <StateScalar Scalar>
double Problem<Scalar>::energy(const ConstVectorRef<Scalar>& u, double t) const {
  return model_->observe("energy", as_field(*model_, u), t);
}

template class Problem<double>;
template class Problem<Complex>;

}  // namespace ahat
