#include <atomic>

#include <dlfcn.h>
#include <fmt/format.h>

#include "ahat/detail/divided_mesh.hpp"
#include "ahat/error.hpp"

namespace ahat::detail::petsc {
namespace {

std::atomic<Backend*> loaded_backend = nullptr;

}  // namespace

/// The module is never unloaded, since MPI cannot start twice.
Backend& load_backend() {
  if (Backend* backend = loaded_backend) return *backend;
  void* const module = dlopen(module_file, RTLD_NOW | RTLD_LOCAL);
  void* const entry = module != nullptr ? dlsym(module, module_entry) : nullptr;
  if (entry == nullptr) {
    const char* const cause = dlerror();
    throw InputError(fmt::format(
        "this needs PETSc, and ahat's module for it cannot be loaded ({}). Install PETSc with real "
        "numbers, which on Debian is libpetsc-real-dev, and build ahat again. Of ahat's own Debian "
        "packages, it is ahat-petsc",
        cause != nullptr ? cause : module_file));
  }
  return *(loaded_backend = reinterpret_cast<Backend* (*)()>(entry)());
}

void finalize() {
  if (Backend* backend = loaded_backend) backend->finalize();
}

}  // namespace ahat::detail::petsc
