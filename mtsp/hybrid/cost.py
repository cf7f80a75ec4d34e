"""A smooth stand-in for the longest route.

Under (max, total) nearly every step would be judged by total alone. Instead each route pays a little for its
length, and the square of what it stands above a level. The level floats, like water, at the height where all
routes together pay m for one more unit of length. So equal routes pay 1 each, and one that cannot shrink
takes the whole price upon itself and sheds all it can. As `softness` falls, this tends to m × max.
"""

import math
from typing import NamedTuple

from mtsp.jit import Floats, Words, step
from mtsp.randomness import uniform


class Climate(NamedTuple):
    temperature: float
    softness: float
    """Standing this far above the level adds 1 to a route's price of length."""
    tidiness: float
    """The price of length below the level."""
    ceiling: float
    """If above 0, only the total counts, and no route may grow past this."""


@step
def cost(climate: Climate, level: float, length: float) -> float:
    excess = max(0.0, length - level)
    return climate.tidiness * length + excess * excess * (0.5 / climate.softness)


@step
def price_of_length(climate: Climate, level: float, length: float) -> float:
    return climate.tidiness + max(0.0, length - level) / climate.softness


@step
def draw_allowance(climate: Climate, rng: Words) -> float:
    """The most that a step may cost and still be kept, by Metropolis's rule."""
    return -climate.temperature * math.log(1.0 - uniform(rng))


@step
def settle_level(climate: Climate, lengths: Floats) -> float:
    level = 0.0
    for _ in range(8):
        level = find_level(climate, lengths, level)
    return level


@step
def find_level(climate: Climate, lengths: Floats, level: float) -> float:
    """One Newton step from the last level, which is exact unless a route has crossed it."""
    if climate.ceiling > 0.0:
        return climate.ceiling
    volume = len(lengths) * (1.0 - climate.tidiness) * climate.softness
    above, height, longest = 0, 0.0, 0.0
    for length in lengths:
        above += length > level
        height += length * (length > level)
        longest = max(longest, length)
    return (height - volume) / above if above else longest - volume
