ahat_add_layer(integrators)
target_link_libraries(ahat_integrators PUBLIC ahat::framework)
ahat_install(ahat_integrators)
