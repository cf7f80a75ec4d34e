"""Each salesman's district, and how far districts overlap."""

from collections.abc import Sequence

import numpy as np

from mtsp.model.problem import Problem
from mtsp.model.solution import Draft
from mtsp.model.walk import Stops
from mtsp.support.arrays import Floats, Ints

_NOISE = 1e-9


def plane_of(problem: Problem) -> Floats:
    """An x and a y for each place. Degrees are scaled to be equally long at the depot."""
    assert problem.coordinates is not None
    if not problem.geographic:
        return problem.coordinates[:, :2]
    latitudes, longitudes = problem.coordinates.T
    east = (longitudes - longitudes[problem.depot] + 180) % 360 - 180
    return np.column_stack([east * np.cos(np.radians(latitudes[problem.depot])), latitudes])


def corners_of(points: Floats) -> Ints:
    """Those of the convex hull, anticlockwise. Points on one line have none."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return ConvexHull(points - points[0]).vertices if len(points) > 2 else np.empty(0, np.int32)
    except QhullError:
        return np.empty(0, np.int32)


def overlap_of(problem: Problem, routes: Sequence[Stops]) -> float:
    """The share of the routes' stops that lie in the convex hull of another route's stops."""
    stops = np.concatenate(routes).astype(int)
    points, owners = plane_of(problem)[stops], np.repeat(range(len(routes)), list(map(len, routes)))
    order = np.argsort(points[:, 0])
    (x, y), owners, inside = points[order].T, owners[order], np.zeros(len(stops), bool)
    for route, own in enumerate(np.split(points, np.cumsum(list(map(len, routes)))[:-1])):
        if not len(corners := own[corners_of(own)]):
            continue
        (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
        some = np.arange(np.searchsorted(x, left), np.searchsorted(x, right, "right"))
        some = some[(low <= y[some]) & (y[some] <= high) & (owners[some] != route)]
        sides = np.roll(corners, -1, axis=0) - corners
        turns = sides[:, 0] * (y[some, None] - corners[:, 1]) - sides[:, 1] * (x[some, None] - corners[:, 0])
        inside[some] |= (turns >= -_NOISE * (right - left) * (high - low)).all(axis=1)
    return float(inside.mean()) if len(stops) else 0.0


def overlap_text(draft: Draft) -> str:
    return f"{overlap_of(draft.problem, draft.routes):.0%} of the stops lie in another's district"
