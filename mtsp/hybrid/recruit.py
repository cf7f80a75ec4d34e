"""Sending a salesman with little to do to help the one with most.

No small step does this where the work is far out, since the way there costs nearly a whole route.
"""

import numpy as np
from numpy.typing import NDArray

from mtsp.hybrid.construct import insert_all
from mtsp.hybrid.cost import Climate
from mtsp.hybrid.routes import Routes, claim, load, to_links, to_lists
from mtsp.hybrid.world import World
from mtsp.jit import Words

_LEAST_SLACK, _LEAST_SLACK_IN_SOFTNESS = 0.05, 3.0


def recruit(world: World, routes: Routes, mine: NDArray[np.bool_], climate: Climate, rng: Words) -> None:
    """If the routes that are `mine` are far from equal, cut the longest in two and dissolve the shortest."""
    own = np.flatnonzero(mine)
    longest, shortest = own[routes.length[own].argmax()], own[routes.length[own].argmin()]
    least = max(_LEAST_SLACK * routes.length[longest], _LEAST_SLACK_IN_SOFTNESS * climate.softness)
    if routes.length[longest] - routes.length[shortest] < least or routes.visits[longest] < 2:
        return
    lists = to_lists(world, routes.succ)
    stops, homeless = lists[longest], lists[shortest]
    cut = max(1, int(world.from_base[stops].argmax()))
    lists[longest], lists[shortest] = stops[:cut], stops[cut:]
    load(world, routes, to_links(world, lists))
    claim(world, routes, mine, np.empty_like(world.stops))
    insert_all(world, routes, climate, homeless, rng)
