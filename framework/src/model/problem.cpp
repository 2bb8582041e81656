#include "ahat/problem.hpp"

#include <utility>
#include <variant>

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

}  // namespace

template <StateScalar Scalar>
Problem<Scalar>::Problem(std::shared_ptr<const detail::Model> model) : model_(std::move(model)) {}

template <StateScalar Scalar>
Index Problem<Scalar>::size() const {
  return static_cast<Index>(model_->size());
}

template <StateScalar Scalar>
ProblemClass Problem<Scalar>::problem_class() const {
  return model_->traits().problem_class;
}

template <StateScalar Scalar>
Vector<Scalar> Problem<Scalar>::sample(const Function<Scalar>& f, double t) const {
  const auto definition = definition_of(f, {{}, model_->space().dimension(), true}, "function");
  if (const auto* constant = std::get_if<Scalar>(&definition)) {
    return Vector<Scalar>::Constant(size(), *constant);
  }
  if (const auto* values = std::get_if<Vector<Scalar>>(&definition)) {
    detail::require_size(values->size(), model_->size());
    return *values;
  }
  detail::Fields field = model_->fields(1);
  model_->space().sample(std::get<detail::BlockFunction>(definition), t, field);
  Vector<Scalar> values(size());
  model_->layout().gather(field, detail::doubles(values.data()));
  return values;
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
