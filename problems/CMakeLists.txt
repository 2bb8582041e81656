ahat_add_layer(problems)
target_link_libraries(ahat_problems PUBLIC ahat::framework)
