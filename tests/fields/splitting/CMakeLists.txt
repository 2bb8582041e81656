ahat_add_tests(field_splitting . ahat::ahat)
