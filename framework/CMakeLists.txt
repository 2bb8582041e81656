find_package(Boost 1.74 REQUIRED CONFIG)
find_package(MPFR REQUIRED)
find_package(Threads REQUIRED)

ahat_add_layer(framework)
target_link_libraries(ahat_framework
  PUBLIC Eigen3::Eigen
  PRIVATE Boost::headers MPFR::MPFR Threads::Threads)

find_package(OpenMP COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(ahat_framework PRIVATE OpenMP::OpenMP_CXX)
endif()

# Their time goes into GMP, so more optimisation would only slow the build.
file(GLOB exact_sources CONFIGURE_DEPENDS src/exact/*.cpp src/method/*.cpp src/stability/*.cpp)
set_source_files_properties(${exact_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
