ahat_add_tests(field_ground . ahat::ahat)
