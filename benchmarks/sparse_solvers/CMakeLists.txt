find_package(SuiteSparse REQUIRED COMPONENTS CHOLMOD KLU UMFPACK)

add_executable(ahat_sparse_solvers main.cpp)
ahat_compile_options(ahat_sparse_solvers)
set_target_properties(ahat_sparse_solvers PROPERTIES OUTPUT_NAME ahat-sparse-solvers)
target_compile_options(ahat_sparse_solvers PRIVATE $<$<CONFIG:Release>:-O2>)
target_include_directories(ahat_sparse_solvers PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(ahat_sparse_solvers PRIVATE
  ahat::ahat fmt::fmt SuiteSparse::CHOLMOD SuiteSparse::KLU SuiteSparse::UMFPACK)
