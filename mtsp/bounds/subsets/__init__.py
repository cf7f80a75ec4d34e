"""The optimum of a small problem, or a bound on it, by dynamic programming over sets of stops."""
