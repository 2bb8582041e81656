# A parent project that chooses no build type and no optimisation would get an ahat that is many
# times slower. The flags change only within ahat's folder.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
  string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
endif()

# The language and the warnings of every target that ahat compiles.
function(ahat_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic $<$<BOOL:${AHAT_WERROR}>:-Werror>
    -Wno-psabi          # wide vectors never cross a library boundary
    -ffp-contract=fast  # fused multiply-add wherever a kernel's instruction set has it
    -fno-math-errno)
endfunction()

# Most of the compiler's time goes into the libraries' headers, so the sources of each folder are
# compiled as one unit. Their private names must therefore differ.
function(ahat_unity_build target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    string(MAKE_C_IDENTIFIER ${group} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

# Lowers the optimisation of a target that would get -O3, to build it sooner.
function(ahat_optimise_less target level)
  if(CMAKE_BUILD_TYPE STREQUAL Release OR CMAKE_CXX_FLAGS MATCHES -O3)
    target_compile_options(${target} PRIVATE ${level})
  endif()
endfunction()

# ahat_add_layer(NAME [PUBLIC library...] [PRIVATE library...] [LESS_OPTIMISED level pattern...])
#
# The library ahat::NAME, from src/ and include/ of the calling folder. It sees the headers of the
# layers that it links to and of no others. The sources that match a pattern would gain nothing from
# more optimisation than that level.
function(ahat_add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE;LESS_OPTIMISED")
  set(layer ahat_${name})
  set(targets ${layer})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

  # A unit takes only sources with the same options, so these need a target of their own.
  if(arg_LESS_OPTIMISED)
    list(POP_FRONT arg_LESS_OPTIMISED level)
    file(GLOB plain_sources CONFIGURE_DEPENDS ${arg_LESS_OPTIMISED})
    list(REMOVE_ITEM sources ${plain_sources})
    add_library(${layer}_plain OBJECT ${plain_sources})
    list(APPEND targets ${layer}_plain)
  endif()
  add_library(${layer} STATIC ${sources})
  add_library(ahat::${name} ALIAS ${layer})

  foreach(target IN LISTS targets)
    ahat_compile_options(${target})
    ahat_unity_build(${target})
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_include_directories(${target}
      PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
      PRIVATE src)
    target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE fmt::fmt ${arg_PRIVATE})
  endforeach()
  if(TARGET ${layer}_plain)
    ahat_optimise_less(${layer}_plain ${level})
    target_sources(${layer} PRIVATE $<TARGET_OBJECTS:${layer}_plain>)
  endif()
endfunction()

# Lets a program load the module for PETSc from below `prefix`, which is relative to the program.
function(ahat_load_modules target prefix)
  set_property(TARGET ${target} APPEND PROPERTY BUILD_RPATH $ORIGIN/${prefix}/lib)
  set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH $ORIGIN/${prefix}/${CMAKE_INSTALL_LIBDIR}/ahat)
  if(TARGET ahat_petsc_module)
    add_dependencies(${target} ahat_petsc_module)
  endif()
endfunction()
