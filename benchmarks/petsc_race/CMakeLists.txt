if(NOT TARGET ahat::petsc)
  return()
endif()

# The peers get ahat's own multigrid, from the backend's headers.
add_executable(ahat_petsc_race cube.cpp main.cpp steppers.cpp)
ahat_compile_options(ahat_petsc_race)
set_target_properties(ahat_petsc_race PROPERTIES OUTPUT_NAME ahat-petsc-race UNITY_BUILD ON)
target_compile_options(ahat_petsc_race PRIVATE -O1)  # the time goes into the libraries
target_include_directories(ahat_petsc_race PRIVATE ${PROJECT_SOURCE_DIR}/adapters/petsc/backend)
target_link_libraries(ahat_petsc_race PRIVATE ahat::petsc fmt::fmt)
