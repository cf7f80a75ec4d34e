"""Dealing one solution's routes out to several workers."""

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.solvers.hybrid.data import Nodes
from mtsp.solvers.hybrid.routes import Labels
from mtsp.support.arrays import Ints

_SAMPLE_A_ROUTE = 20


def share_routes(data: Nodes, routes: Labels, workers: int, random: np.random.Generator) -> Ints:
    """A worker for each route. Routes on one side of a random line go together, to trade stops."""
    m = len(routes.length)
    sample = random.choice(data.stops, min(len(data.stops), _SAMPLE_A_ROUTE * m))
    here, there = random.choice(data.stops, 2)
    side = legs_in(data.space, sample, here) - legs_in(data.space, sample, there)
    route = routes.route[sample]
    order = np.argsort(
        np.bincount(route, side, m) / np.maximum(1, np.bincount(route, minlength=m)), kind="stable"
    )
    owners = np.empty(m, np.int32)
    owners[order] = (np.arange(m) + random.random()) * min(workers, m) // m
    return owners
