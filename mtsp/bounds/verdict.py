"""How good a plan is known to be, in plain words."""

import math

from mtsp.kernels.fitness import meets_bound


def most_to_gain(longest: float, bound: float) -> str:
    """A percentage, rounded up. Empty if nothing can be gained, or nothing is known."""
    if meets_bound(longest, bound) or not (bound > 0 and longest < math.inf):
        return ""
    gain = 100 * (1 - bound / longest)
    digits = 1 if gain > 1 else 2
    return f"{math.ceil(gain * 10**digits) / 10**digits:.{digits}f}%"


def verdict_on(longest: float, bound: float) -> str:
    """To follow a length. Empty if nothing is known."""
    if gain := most_to_gain(longest, bound):
        return f"no plan can be more than {gain} shorter"
    return "optimal" if longest < math.inf and meets_bound(longest, bound) else ""
