#pragma once

#include "ahat/detail/petsc_backend.hpp"

/// The entry of the module. ahat::petsc links it directly.
extern "C" ahat::detail::petsc::Backend* ahat_petsc_backend();
