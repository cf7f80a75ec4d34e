"""Fitness is the pair (max, total), compared in that order."""

from mtsp.kernels.compiler import step

# Lengths that differ by less than this share count as equal.
TOLERANCE = 1e-11


@step
def fitter(longest: float, total: float, other_longest: float, other_total: float) -> bool:
    """Whether (longest, total) comes before the other pair by more than rounding noise."""
    if longest < other_longest * (1 - TOLERANCE):
        return True
    return longest <= other_longest * (1 + TOLERANCE) and total < other_total * (1 - TOLERANCE)


def meets_bound(longest: float, lower_bound: float) -> bool:
    return longest <= lower_bound * (1 + TOLERANCE)
