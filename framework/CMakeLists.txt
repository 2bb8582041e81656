ahat_add_layer(framework)
target_link_libraries(ahat_framework PUBLIC Eigen3::Eigen)
