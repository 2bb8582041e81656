#pragma once

#include <memory>
#include <new>
#include <string_view>
#include <type_traits>

#include <fmt/format.h>
#include <sundials/sundials_linearsolver.h>

#include "ahat/detail/model.hpp"

static_assert(std::is_same_v<sunrealtype, double>, "ahat needs a SUNDIALS in double precision");

namespace ahat::sundials {

struct Release {
  void operator()(N_Vector vector) const { N_VDestroy(vector); }
  void operator()(SUNMatrix matrix) const { SUNMatDestroy(matrix); }
  void operator()(SUNLinearSolver solver) const { SUNLinSolFree(solver); }
};

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release>;

/// Takes what one of SUNDIALS's constructors returned.
template <class Handle>
Owned<Handle> own(Handle handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return Owned<Handle>(handle);
}

/// By SUNDIALS's convention a positive flag is a failure that a shorter step may cure.
[[noreturn]] inline void fail(int flag, std::string_view message) {
  if (flag < 0) throw Error(std::string(message));
  throw detail::RecoverableError(fmt::format("{}; shorter steps may help", message));
}

}  // namespace ahat::sundials
