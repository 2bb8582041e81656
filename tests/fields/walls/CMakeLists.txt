ahat_add_tests(field_walls . ahat::ahat)
ahat_repeat_with_narrower_vectors(field_walls)
