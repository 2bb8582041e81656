find_package(Boost 1.74 REQUIRED CONFIG)
find_package(AhatFFTW REQUIRED)
find_package(AhatSuiteSparse REQUIRED COMPONENTS cholmod umfpack)

ahat_add_layer(problems
  PUBLIC ahat::framework
  PRIVATE $<BUILD_INTERFACE:Boost::headers> AhatFFTW::fftw3_threads AhatFFTW::fftw3
          AhatSuiteSparse::cholmod AhatSuiteSparse::umfpack ${CMAKE_DL_LIBS}
  LESS_OPTIMISED -O2 src/formula/*.cpp src/domains/*.cpp src/equations/*.cpp
                 src/operators/cells/*.cpp src/operators/divided/*.cpp)
ahat_install(ahat_problems
  FIND AhatFFTW "AhatSuiteSparse COMPONENTS cholmod umfpack"
  DEBIAN libfftw3-dev libsuitesparse-dev)
