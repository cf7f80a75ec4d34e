"""Where the routes that a solver is trying differ from its best."""

from collections.abc import Sequence

import numpy as np

from mtsp.model.places import NOWHERE
from mtsp.model.problem import Problem
from mtsp.model.walk import places_of
from mtsp.support.arrays import Ints, Longs

Routes = Sequence[Sequence[int] | Ints]


def leg_keys(problem: Problem, routes: Routes) -> Longs:
    """A number for each leg, the same in both directions, in ascending order."""
    paths = (np.append(places_of(problem, k, route), NOWHERE) for k, route in enumerate(routes) if len(route))
    walk = np.concatenate([[NOWHERE], *paths]).astype(np.int64)
    low, high = np.minimum(walk[:-1], walk[1:]), np.maximum(walk[:-1], walk[1:])
    return np.sort((low * problem.size + high)[low != NOWHERE])


def other_legs(problem: Problem, routes: Routes, known: Longs) -> Ints:
    """The two places of each leg of `routes` that is not among the `known` keys."""
    keys = leg_keys(problem, routes)
    is_new = np.append(known, -1)[np.searchsorted(known, keys)] != keys  # `isin` would take most of a frame.
    return np.column_stack(np.divmod(keys[is_new], problem.size)).astype(np.int32)
