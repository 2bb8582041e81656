find_package(Boost 1.74 REQUIRED CONFIG)
find_package(AhatGMP REQUIRED)
find_package(AhatMPFR REQUIRED)
find_package(Threads REQUIRED)

ahat_add_layer(framework)
target_link_libraries(ahat_framework
  PUBLIC Eigen3::Eigen
  PRIVATE $<BUILD_INTERFACE:Boost::headers> AhatMPFR::mpfr AhatGMP::gmp Threads::Threads)

find_package(OpenMP COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(ahat_framework PRIVATE OpenMP::OpenMP_CXX)
  set(openmp "OpenMP COMPONENTS CXX")
else()
  set(openmp "")
endif()

math(EXPR next_fmt "${fmt_VERSION_MAJOR} + 1")  # which renames its symbols
ahat_install(ahat_framework
  FIND "Eigen3 3.4 NO_MODULE" "fmt ${fmt_VERSION_MAJOR}...<${next_fmt}"
       AhatGMP AhatMPFR Threads ${openmp}
  DEBIAN libeigen3-dev libfmt-dev libgmp-dev libmpfr-dev)

# Their time goes into GMP, so more optimisation would only slow the build.
if(CMAKE_BUILD_TYPE STREQUAL Release OR CMAKE_CXX_FLAGS MATCHES -O3)
  file(GLOB exact_sources CONFIGURE_DEPENDS src/exact/*.cpp src/method/*.cpp src/stability/*.cpp)
  set_source_files_properties(${exact_sources} PROPERTIES COMPILE_OPTIONS -O1)
endif()
