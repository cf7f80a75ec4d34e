"""The table for a paper: each solver on each instance or set, and the solvers against each other."""
