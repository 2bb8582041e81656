#include "ahat/detail/fields_callable.hpp"

#include <fmt/format.h>

#include "ahat/error.hpp"

namespace ahat::detail {

BlockFunction function_of_fields(const Signature& signature, int parts, int reals,
                                 const std::string& name) {
  if (signature.state.empty()) {
    throw InputError(name, fmt::format("the {} must not depend on the fields", name));
  }
  if (parts != signature.parts()) {
    throw InputError(name, fmt::format("the {} must take the fields as a std::span<const {}>", name,
                                       parts == 2 ? "double" : "Complex"));
  }
  if (reals != 0 && reals != signature.dimension && reals != signature.dimension + 1) {
    throw InputError(name, fmt::format("the {} takes {} numbers after the fields: in {} dimensions "
                                       "it may take all the coordinates, and then perhaps the time",
                                       name, reals, signature.dimension));
  }
  FunctionForm form{.uses_time = reals > signature.dimension};
  for (int c = 0; c < signature.components(); ++c) {
    for (int p = 0; p < parts; ++p) form.inputs.push_back({Input::Kind::field, c, p});
  }
  return {.arity = signature.components() * parts + reals, .call = {}, .form = form};
}

}  // namespace ahat::detail
