find_package(Boost 1.74 REQUIRED CONFIG)
find_package(AhatGMP REQUIRED)
find_package(AhatMPFR REQUIRED)
find_package(Threads REQUIRED)

# The time of exact arithmetic goes into GMP.
ahat_add_layer(framework
  PUBLIC Eigen3::Eigen
  PRIVATE $<BUILD_INTERFACE:Boost::headers> AhatMPFR::mpfr AhatGMP::gmp Threads::Threads
  LESS_OPTIMISED -O1 src/*.cpp src/exact/*.cpp src/method/*.cpp src/stability/*.cpp)

find_package(OpenMP COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(ahat_framework PRIVATE OpenMP::OpenMP_CXX)
  set(openmp "OpenMP COMPONENTS CXX")
else()
  set(openmp "")
endif()

math(EXPR next_fmt "${fmt_VERSION_MAJOR} + 1")  # which renames its symbols
math(EXPR next_eigen "${Eigen3_VERSION_MAJOR} + 1")  # whose types are in ahat's interface
ahat_install(ahat_framework
  FIND "Eigen3 ${Eigen3_VERSION_MAJOR}.${Eigen3_VERSION_MINOR}...<${next_eigen} NO_MODULE"
       "fmt ${fmt_VERSION_MAJOR}...<${next_fmt}" AhatGMP AhatMPFR Threads ${openmp}
  DEBIAN libeigen3-dev libfmt-dev libgmp-dev libmpfr-dev)
