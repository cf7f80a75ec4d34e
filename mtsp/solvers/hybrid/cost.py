"""A smooth stand-in for the longest route.

Under (max, total) nearly every step would be judged by total alone. Instead each route pays a little for its
length, and the square of what it stands above a level. The level floats, like water, at the height where all
routes together pay m for one more unit of length. So equal routes pay 1 each, and one that cannot shrink
takes the whole price upon itself and sheds all it can. As `softness` falls, this tends to m × max.
"""

import math
from typing import NamedTuple

from mtsp.kernels.compiler import step
from mtsp.kernels.randomness import uniform
from mtsp.support.arrays import Floats, Words

_LEAST_DEPTH = math.log(1e-4)


class AnnealingParams(NamedTuple):
    temperature: float
    softness: float
    """Standing this far above the level adds 1 to a route's price of length."""
    tidiness: float
    """The price of length below the level."""
    ceiling: float
    """If above 0, only the total counts, and no route may grow past this."""
    levelling: bool = False
    """Instead of that, a step is kept if it leaves the routes no less fair."""
    heed: float = 1.0
    """The chance that a route with length to spare gets its turn. It grows with the price of length."""


@step
def cost(params: AnnealingParams, level: float, length: float) -> float:
    excess = max(0.0, length - level)
    return params.tidiness * length + excess * excess * (0.5 / params.softness)


@step
def price_of_length(params: AnnealingParams, level: float, length: float) -> float:
    return params.tidiness + max(0.0, length - level) / params.softness


@step
def draw_allowance(params: AnnealingParams, rng: Words) -> float:
    """The most that a step may cost and still be kept, by Metropolis's rule."""
    return -params.temperature * math.log(1.0 - uniform(rng))


@step
def draw_level(length: float, rng: Words) -> float:
    """For a levelling step around a route of this length: anything from a hair to far below it."""
    return length * (1.0 - math.exp(_LEAST_DEPTH * uniform(rng)))


@step
def settle_level(params: AnnealingParams, lengths: Floats) -> float:
    level = 0.0
    for _ in range(8):
        level = find_level(params, lengths, level)
    return level


@step
def find_level(params: AnnealingParams, lengths: Floats, level: float) -> float:
    """One Newton step from the last level, which is exact unless a route has crossed it."""
    if params.ceiling > 0.0:
        return params.ceiling
    volume = len(lengths) * (1.0 - params.tidiness) * params.softness
    above, height, longest = 0, 0.0, 0.0
    for length in lengths:
        above += length > level
        height += length * (length > level)
        longest = max(longest, length)
    return (height - volume) / above if above else longest - volume
