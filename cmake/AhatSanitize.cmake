# The build of `scripts/test --sanitize`, which names this file as CMAKE_PROJECT_ahat_INCLUDE.
#
# Instrumented code is slow to compile. So each kernel has one copy, and only the libraries that
# hold the kernels are optimised.

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(${sanitizers})
add_link_options(${sanitizers})
add_compile_definitions(AHAT_BASELINE_ONLY _GLIBCXX_ASSERTIONS)
add_compile_definitions(__SANITIZE_ADDRESS__)  # as GCC has it; Clang 14 does not
set(AHAT_WITH_MPI OFF)
set(AHAT_WITH_PETSC OFF)

function(ahat_sanitize_below directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_target_property(type ${target} TYPE)
    if(type MATCHES "^(EXECUTABLE|OBJECT_LIBRARY|STATIC_LIBRARY)$")
      string(REGEX MATCH "^ahat_(framework|integrators|problems)$" has_kernels ${target})
      target_compile_options(${target} PRIVATE $<IF:$<BOOL:${has_kernels}>,-O1,-O0>)
    endif()
  endforeach()
  get_directory_property(subdirectories DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(subdirectory ${subdirectories})
    ahat_sanitize_below(${subdirectory})
  endforeach()
endfunction()

cmake_language(DEFER CALL ahat_sanitize_below ${PROJECT_SOURCE_DIR})
