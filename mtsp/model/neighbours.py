"""Each place's nearest others."""

import numpy as np

from mtsp.model.distances import space_of
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats, Ints

_NORMS = {"manhattan": 1.0, "maximum": np.inf}
_ROWS_AT_ONCE = _MOST_WITHOUT_A_TREE = 256


def nearest(problem: Problem, count: int, among: Ints | None = None) -> Ints:
    """For each place, up to `count` others (of `among`), nearest first. One-way legs count from the place."""
    among = np.arange(problem.size, dtype=np.int32) if among is None else among
    count = min(count, len(among) - 1)
    space = space_of(problem)
    if problem.matrix is None:
        found = _nearest_points(space.points, among, count + 1, _NORMS.get(problem.metric, 2.0))
    else:
        assert space.matrix is not None
        blocks = (space.matrix[row : row + _ROWS_AT_ONCE] for row in range(0, problem.size, _ROWS_AT_ONCE))
        found = among[np.vstack([least_in_rows(block.take(among, axis=1), count + 1) for block in blocks])]
    # Among places that coincide, a place need not come first in its own list, or be in it at all.
    itself = found == np.arange(problem.size)[:, None]
    itself[~itself.any(axis=1), -1] = True
    return found[~itself].reshape(problem.size, count).astype(np.int32)


def _nearest_points(points: Floats, among: Ints, count: int, norm: float) -> np.ndarray:
    if len(points) <= _MOST_WITHOUT_A_TREE:
        lengths = np.linalg.norm(points[:, None] - points[among], norm, axis=2)
        order = lengths.argsort(axis=1)[:, : count + 1]
        least = np.take_along_axis(lengths, order, axis=1)
        if (
            least[:, 1:] > least[:, :-1] * (1 + 1e-9)
        ).all():  # Ties are the tree's: a seed's routes depend on it.
            return among[order[:, :count]]
    from scipy.spatial import KDTree  # Its import takes longer than a small problem's search.

    # A k-d tree cannot split equal points and turns quadratic, so it holds only the first few of each.
    order = among[np.lexsort(points[among].T)]
    surplus = order[count:][(points[order[count:]] == points[order[:-count]]).all(axis=1)]
    held = np.sort(among[~np.isin(among, surplus)])
    return held[KDTree(points[held]).query(points, range(1, count + 1), p=norm)[1]]


def least_in_rows(rows: Floats, count: int) -> np.ndarray:
    # Ties go to the lower position, so that a seed gives the same routes whichever sort the CPU offers.
    cutoffs = np.partition(rows, count - 1, axis=1)[:, count - 1]
    found = np.empty((len(rows), count), np.int32)
    for k, (row, cutoff) in enumerate(zip(rows, cutoffs, strict=True)):
        close = np.flatnonzero(row <= cutoff)
        found[k] = close[np.argsort(row[close], kind="stable")[:count]]
    return found


def triangle_sides(problem: Problem) -> tuple[Ints, Ints]:
    """The pairs of stops, both ways round, that share a Delaunay triangle. They lead out of a cluster."""
    return problem.shared(_triangle_sides, problem.crew.stops.tobytes())


def _triangle_sides(problem: Problem) -> tuple[Ints, Ints]:
    from scipy.spatial import Delaunay, QhullError

    stops, none = problem.crew.stops, np.empty(0, np.int32)
    if problem.matrix is not None:
        return none, none
    points = space_of(problem).points[stops]
    points = points - points.mean(axis=0)
    if points[:, 2].any():  # Lay a sphere, or space, flat along its two widest directions.
        points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    flat, first = np.unique(points[:, :2] / (np.abs(points).max() or 1.0), axis=0, return_index=True)
    try:
        # Joggled (QJ), because Qhull is quadratic on points along one line or circle.
        offsets, others = Delaunay(flat, qhull_options="QJ Qbb").vertex_neighbor_vertices
    except QhullError:  # Too few points.
        return none, none
    vertices = stops[first]
    return np.repeat(vertices, np.diff(offsets)), vertices[others]
