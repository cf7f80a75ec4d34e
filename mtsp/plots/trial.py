"""Where the routes that a solver is trying differ from its best."""

from collections.abc import Sequence

import numpy as np

from mtsp.crew import NOWHERE
from mtsp.jit import Ints, Longs
from mtsp.problem import Problem

Routes = Sequence[Sequence[int] | Ints]


def leg_keys(problem: Problem, routes: Routes) -> Longs:
    """A number for each leg, the same in both directions."""
    crew = problem.crew
    paths = [
        part
        for start, route, end in zip(crew.starts, routes, crew.ends, strict=False)
        if len(route)
        for part in ([start], route, [end, NOWHERE])
    ]
    walk = np.concatenate([[NOWHERE], *paths]).astype(np.int64)
    low, high = np.minimum(walk[:-1], walk[1:]), np.maximum(walk[:-1], walk[1:])
    return (low * problem.size + high)[low != NOWHERE]


def other_legs(problem: Problem, routes: Routes, known: Longs) -> Ints:
    """The two places of each leg of `routes` that is not among the `known` keys."""
    keys = leg_keys(problem, routes)
    return np.column_stack(np.divmod(keys[~np.isin(keys, known)], problem.size)).astype(np.int32)
