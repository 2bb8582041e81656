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

# The library ahat::NAME, from src/ and include/ of the calling folder. It sees the headers of
# the layers that it links to and of no others.
function(ahat_add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(ahat_${name} STATIC ${sources})
  add_library(ahat::${name} ALIAS ahat_${name})
  ahat_compile_options(ahat_${name})
  set_target_properties(ahat_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_include_directories(ahat_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE src)
  target_link_libraries(ahat_${name} PRIVATE fmt::fmt)
endfunction()
