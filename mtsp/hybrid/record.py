"""The best routes that a round has passed through."""

from typing import NamedTuple

from mtsp.fitness import is_fitter
from mtsp.hybrid.routes import Routes
from mtsp.jit import Floats, Ints, kernel


class Record(NamedTuple):
    succ: Ints
    fitness: Floats


@kernel
def note_if_best(routes: Routes, record: Record) -> None:
    longest, total = 0.0, 0.0
    for length in routes.length:
        longest, total = max(longest, length), total + length
    if is_fitter(longest, total, record.fitness[0], record.fitness[1]):
        record.fitness[0], record.fitness[1] = longest, total
        for node in range(len(routes.succ)):
            record.succ[node] = routes.succ[node]
