ahat_add_tests(problem . ahat::problems)
