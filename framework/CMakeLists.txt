ahat_add_layer(framework)
target_link_libraries(ahat_framework PUBLIC Eigen3::Eigen)

find_package(OpenMP COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(ahat_framework PRIVATE OpenMP::OpenMP_CXX)
endif()
