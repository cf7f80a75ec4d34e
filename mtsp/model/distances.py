"""A problem's distances. Tables are made once, and shared with the problems derived from it."""

import numpy as np
from numpy.typing import ArrayLike

from mtsp.kernels.metrics import KINDS, MATRIX, TSPLIB_PI, Space, legs_in
from mtsp.model.problem import Problem
from mtsp.support import limits
from mtsp.support.arrays import Floats

# Up to here a table of all legs is faster than computing them, and takes at most 8 MB.
MOST_TABULATED = 1000


def legs(problem: Problem, origins: ArrayLike, destinations: ArrayLike) -> Floats:
    """The distance from each origin to its destination (they broadcast); infinite where there is no way."""
    return legs_in(_exact_space(problem), origins, destinations)


def distance_matrix(problem: Problem) -> Floats:
    """A new array of the distance from each place (the row) to each, as routes are measured."""
    limits.check_places(problem.size, "The problem", matrix=True)
    places = np.arange(problem.size)
    return legs(problem, places[:, None], places)


def own_legs(problem: Problem, salesman: int, origins: ArrayLike, destinations: ArrayLike) -> Floats:
    """Like `legs`, which are the least of anybody, for one salesman."""
    if not problem.profiles:
        return legs(problem, origins, destinations)
    return profile_tables(problem)[
        problem.crew.profiles[salesman], np.asarray(origins), np.asarray(destinations)
    ]


def profile_tables(problem: Problem) -> Floats:
    """By profile, origin and destination. Empty if all drive the same legs."""

    def stacked(problem: Problem) -> Floats:
        tables = np.array(problem.profiles) if problem.profiles else np.empty((0, 0, 0))
        return _read_only(np.floor(tables + 0.5) if problem.rounding == "tsplib" else tables)

    return problem.shared(stacked, problem.rounding)


def is_tabulated(problem: Problem) -> bool:
    return problem.matrix is not None or problem.size <= MOST_TABULATED


def space_of(problem: Problem) -> Space:
    """For a search, in which a leg that cannot be driven has a price."""
    space = _exact_space(problem)
    if (
        problem.matrix is None
        or (longest := problem.shared(_longest_if_any_is_closed, problem.rounding)) is None
    ):
        return space
    # Even for the fastest salesman, it must cost more than any drivable route does for the slowest.
    crew, driven = problem.crew, (problem.size + problem.salesmen) * longest
    price = 2.0 * float((driven * crew.pace.max() + crew.service.sum()) / crew.pace.min()) or 1.0
    return problem.shared(
        lambda _: space._replace(
            matrix=_read_only(np.minimum(np.asarray(space.matrix), price)), impassable=price
        ),
        (problem.rounding, price),
    )


def _exact_space(problem: Problem) -> Space:
    return problem.shared(_from_points if problem.matrix is None else _from_matrix, problem.rounding)


def _from_points(problem: Problem) -> Space:
    assert problem.coordinates is not None
    points = np.zeros((problem.size, 3))
    if problem.geographic:
        lat, lon = ((TSPLIB_PI if problem.metric == "geo" else np.pi) * problem.coordinates / 180.0).T
        points[:] = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    else:
        points[:, : problem.coordinates.shape[1]] = problem.coordinates
    kind, rounded = KINDS.index(problem.metric), problem.rounding == "tsplib"
    space = Space(kind, rounded, False, problem.size, _read_only(points), None, np.inf)
    if not is_tabulated(problem):
        return space
    places = np.arange(problem.size)
    return space._replace(matrix=_read_only(legs_in(space, places[:, None], places)))


def _from_matrix(problem: Problem) -> Space:
    assert problem.matrix is not None
    rounded, no_points = problem.rounding == "tsplib", _read_only(np.empty((0, 3)))
    matrix = np.floor(problem.matrix + 0.5) if rounded else problem.matrix
    return Space(MATRIX, rounded, problem.directed, problem.size, no_points, _read_only(matrix), np.inf)


def _longest_if_any_is_closed(problem: Problem) -> float | None:
    matrix = _exact_space(problem).matrix
    assert matrix is not None
    return None if matrix.max() < np.inf else float(matrix.max(where=np.isfinite(matrix), initial=0.0))


def _read_only(array: Floats) -> Floats:
    """Kernels are compiled for read-only tables, so a writable one would compile them again."""
    array.flags.writeable = False
    return array
