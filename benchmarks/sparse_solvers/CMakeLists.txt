find_package(AhatSuiteSparse REQUIRED COMPONENTS cholmod klu umfpack)

add_executable(ahat_sparse_solvers main.cpp)
ahat_compile_options(ahat_sparse_solvers)
set_target_properties(ahat_sparse_solvers PROPERTIES OUTPUT_NAME ahat-sparse-solvers)
target_compile_options(ahat_sparse_solvers PRIVATE $<$<CONFIG:Release>:-O2>)
target_include_directories(ahat_sparse_solvers PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(ahat_sparse_solvers PRIVATE
  ahat::ahat fmt::fmt AhatSuiteSparse::cholmod AhatSuiteSparse::klu AhatSuiteSparse::umfpack)
