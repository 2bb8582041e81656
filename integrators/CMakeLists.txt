ahat_add_layer(integrators)
target_link_libraries(ahat_integrators PUBLIC ahat::framework)
