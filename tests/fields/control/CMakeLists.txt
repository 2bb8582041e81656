ahat_add_tests(field_control . ahat::ahat)
