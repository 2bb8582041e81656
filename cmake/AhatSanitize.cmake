# The build of `scripts/test --sanitize`, which names this file as CMAKE_PROJECT_ahat_INCLUDE.
#
# Instrumented code is slow to compile. So the sources of a folder are one unit, as for the lint,
# each kernel has one copy, and only the layers that hold the kernels are optimised.

set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
add_compile_options(${sanitizers})
add_link_options(${sanitizers})
add_compile_definitions(AHAT_BASELINE_ONLY _GLIBCXX_ASSERTIONS)
add_compile_definitions(__SANITIZE_ADDRESS__)  # as GCC has it; Clang 14 does not
set(AHAT_WITH_MPI OFF)

function(ahat_merge_sources target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  get_target_property(base ${target} SOURCE_DIR)
  foreach(source ${sources})
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${base} NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME unit)
    string(MAKE_C_IDENTIFIER ${unit} unit)
    set_property(SOURCE ${source} TARGET_DIRECTORY ${target} PROPERTY UNITY_GROUP ${unit})
  endforeach()
endfunction()

function(ahat_sanitize_below directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_target_property(type ${target} TYPE)
    if(type MATCHES "^(EXECUTABLE|OBJECT_LIBRARY|STATIC_LIBRARY)$")
      ahat_merge_sources(${target})
      string(REGEX MATCH "^ahat_(integrators|problems)$" has_kernels ${target})
      target_compile_options(${target} PRIVATE $<IF:$<BOOL:${has_kernels}>,-O1,-O0>)
    endif()
  endforeach()
  get_directory_property(subdirectories DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(subdirectory ${subdirectories})
    ahat_sanitize_below(${subdirectory})
  endforeach()
endfunction()

# The framework's few kernels, and the loops over tiles.
function(ahat_optimise_tiles)
  foreach(name fields layout parallel)
    set_property(SOURCE framework/src/stepping/${name}.cpp TARGET_DIRECTORY ahat_framework
      PROPERTY COMPILE_OPTIONS -O1)
  endforeach()
endfunction()

cmake_language(DEFER CALL ahat_optimise_tiles)
cmake_language(DEFER CALL ahat_sanitize_below ${PROJECT_SOURCE_DIR})
