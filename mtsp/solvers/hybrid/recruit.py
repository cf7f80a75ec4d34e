"""Sending a salesman with little to do to help the one with most.

No small step does this where the work is far out, since the way there costs nearly a whole route.
"""

import numpy as np
from numpy.typing import NDArray

from mtsp.solvers.hybrid.construct import insert_all
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.routes import Routes, claim, load, to_links, to_lists
from mtsp.support.arrays import Words

_LEAST_SLACK, _LEAST_SLACK_IN_SOFTNESS = 0.05, 3.0


def recruit(
    data: SearchData, routes: Routes, mine: NDArray[np.bool_], params: AnnealingParams, rng: Words
) -> None:
    """If the routes that are `mine` are far from equal, cut the longest in two and dissolve the shortest."""
    own = np.flatnonzero(mine)
    longest, shortest = own[routes.length[own].argmax()], own[routes.length[own].argmin()]
    least = max(_LEAST_SLACK * routes.length[longest], _LEAST_SLACK_IN_SOFTNESS * params.softness)
    if routes.length[longest] - routes.length[shortest] < least or routes.visits[longest] < 2:
        return
    lists = to_lists(data, routes.succ)
    stops, homeless = lists[longest], lists[shortest]
    cut = max(1, int(data.from_base[stops].argmax()))
    lists[longest], lists[shortest] = stops[:cut], stops[cut:]
    load(data, routes, to_links(data, lists))
    claim(data, routes, mine, np.empty_like(data.stops))
    insert_all(data, routes, params, homeless, rng)
