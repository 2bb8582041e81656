# Included after a consumer's project(): its own find modules and targets for ahat's dependencies.
# ahat must neither use them nor trip over them.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
foreach(package MPFR GMP FFTW FFTW3 SuiteSparse SUNDIALS ARKODE)
  file(WRITE ${CMAKE_BINARY_DIR}/modules/Find${package}.cmake
    "message(FATAL_ERROR \"ahat used its consumer's module for ${package}\")")
endforeach()
set(CMAKE_MODULE_PATH ${CMAKE_BINARY_DIR}/modules)
foreach(target MPFR::MPFR SuiteSparse::CHOLMOD SuiteSparse::UMFPACK PkgConfig::FFTW3)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(${target} INTERFACE no_such_library)
endforeach()

function(require_own_module_path)
  if(NOT CMAKE_MODULE_PATH STREQUAL "${CMAKE_BINARY_DIR}/modules")
    message(FATAL_ERROR "ahat changed the module path to ${CMAKE_MODULE_PATH}")
  endif()
endfunction()
cmake_language(DEFER CALL require_own_module_path)
