ahat_add_layer(problems)
target_link_libraries(ahat_problems PUBLIC ahat::framework)

find_package(Boost 1.74 REQUIRED)
target_link_libraries(ahat_problems PRIVATE Boost::headers)
