"""The best routes that a round has passed through."""

from typing import NamedTuple

from mtsp.kernels.compiler import kernel
from mtsp.kernels.fitness import fitter
from mtsp.solvers.hybrid.routes import Routes
from mtsp.support.arrays import Floats, Ints


class BestRoutes(NamedTuple):
    succ: Ints
    fitness: Floats


@kernel
def note_if_best(routes: Routes, record: BestRoutes) -> None:
    longest, total = 0.0, 0.0
    for length in routes.length:
        longest, total = max(longest, length), total + length
    if fitter(longest, total, record.fitness[0], record.fitness[1]):
        record.fitness[0], record.fitness[1] = longest, total
        for node in range(len(routes.succ)):
            record.succ[node] = routes.succ[node]
