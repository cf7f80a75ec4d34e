"""The lessons of the Operators page: one module a lesson, each making a deck with the solver's kernels."""
