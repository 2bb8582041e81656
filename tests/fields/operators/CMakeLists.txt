# Symbols, filters, derivatives and rotation on grids.
ahat_add_tests(operator . ahat::ahat fmt::fmt)
ahat_repeat_with_narrower_vectors(operator)
