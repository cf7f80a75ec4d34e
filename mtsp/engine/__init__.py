"""Runs: a solver driven in short slices until a stop rule is met."""
