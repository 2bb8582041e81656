ahat_add_tests(field_stiff . ahat::ahat)
