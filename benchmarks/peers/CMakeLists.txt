find_package(Boost 1.74 REQUIRED)
find_package(AhatSuiteSparse REQUIRED COMPONENTS cholmod klu)
find_library(SUNDIALS_ARKODE sundials_arkode REQUIRED)
find_library(SUNDIALS_CVODE sundials_cvode REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ahat_peers ${sources})
ahat_compile_options(ahat_peers)
set_target_properties(ahat_peers PROPERTIES OUTPUT_NAME ahat-peers)
target_include_directories(ahat_peers PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(ahat_peers PRIVATE
  Boost::headers Eigen3::Eigen PkgConfig::FFTW3 AhatSuiteSparse::cholmod AhatSuiteSparse::klu
  ${SUNDIALS_ARKODE} ${SUNDIALS_CVODE})

# The peers get every advantage that ahat's own build forgoes: this processor's instructions, and
# with -ffast-math vectorised sines and sums, and no subnormal numbers.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mprefer-vector-width=512 AHAT_HAS_VECTOR_WIDTH_FLAG)
target_compile_options(ahat_peers PRIVATE -O3 -march=native -ffast-math -fopenmp-simd
  $<$<BOOL:${AHAT_HAS_VECTOR_WIDTH_FLAG}>:-mprefer-vector-width=512>)
target_link_options(ahat_peers PRIVATE -ffast-math)
