"""The largest input that is accepted."""

MOST_STOPS = 100_000
MOST_MATRIX_STOPS = 5_000
MOST_SALESMEN = 10_000
MOST_IN_TEAM = 500
# Squares and long sums of such numbers still fit a float64.
LARGEST_NUMBER = 1e100
