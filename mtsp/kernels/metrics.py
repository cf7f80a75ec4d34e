"""Every metric, once, callable from kernels and from Python."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload
from numpy.typing import ArrayLike

from mtsp.kernels.compiler import STEP_OPTIONS, kernel, rare_step, step, unsigned
from mtsp.support.arrays import Floats, Ints

EARTH_RADIUS_KM = 6371.0088
_TSPLIB_RADIUS_KM, TSPLIB_PI = 6378.388, 3.141592

MATRIX, EUCLIDEAN, MANHATTAN, MAXIMUM, CEILING, ATT, GEO, GREAT_CIRCLE = range(8)
KINDS = ("matrix", "euclidean", "manhattan", "maximum", "ceiling", "att", "geo", "great_circle")


class Space(NamedTuple):
    """A problem's distances as kernels see them."""

    kind: int
    rounded: bool
    directed: bool
    size: int
    points: Floats
    """Three numbers a place; on a sphere, a unit vector."""
    matrix: Floats | None
    """Kernels are compiled once with and once without, which keeps the choice out of their loops."""
    impassable: float
    """The price of a leg that cannot be driven: finite, but more than all of any solution without one."""


@step
def distance(space: Space, a: int, b: int) -> float:
    return _distance(space, space.matrix, unsigned(a), unsigned(b))


def _distance(space: Space, matrix: Floats | None, i: int, j: int) -> float:
    return (_computed if matrix is None else _looked_up)(space, matrix, i, j)


@overload(_distance, jit_options=STEP_OPTIONS, strict=False)
def _distance_in_kernels(space: Any, matrix: Any, i: Any, j: Any) -> Any:
    return _computed if isinstance(matrix, types.NoneType) else _looked_up


def _looked_up(space: Space, matrix: Any, i: int, j: int) -> float:
    return matrix[i, j]


def _computed(space: Space, matrix: Any, i: int, j: int) -> float:
    kind, rounded, points = space.kind, space.rounded, space.points
    dx, dy, dz = points[i, 0] - points[j, 0], points[i, 1] - points[j, 1], points[i, 2] - points[j, 2]
    if kind == EUCLIDEAN and not rounded:
        return math.sqrt(dx * dx + dy * dy + dz * dz)
    return 0.0 if i == j else _from_offsets(kind, rounded, dx, dy, dz)


@rare_step
def _from_offsets(kind: int, rounded: bool, dx: float, dy: float, dz: float) -> float:
    squared = dx * dx + dy * dy + dz * dz
    if kind == CEILING:
        return np.ceil(math.sqrt(squared))
    if kind == ATT:
        return np.ceil(math.sqrt(squared / 10.0))
    if kind == MANHATTAN:
        length = abs(dx) + abs(dy) + abs(dz)
    elif kind == MAXIMUM:
        length = max(abs(dx), abs(dy), abs(dz))
    elif kind == EUCLIDEAN:
        length = math.sqrt(squared)
    else:
        angle = 2.0 * math.asin(min(1.0, math.sqrt(squared) / 2.0))
        if kind == GEO:
            return np.floor(_TSPLIB_RADIUS_KM * angle + 1.0)
        length = EARTH_RADIUS_KM * angle
    return np.floor(length + 0.5) if rounded else length


@kernel
def _measure(space: Space, origins: Ints, destinations: Ints, lengths: Floats) -> None:
    for k in range(len(lengths)):
        lengths[k] = distance(space, origins[k], destinations[k])


def legs_in(space: Space, origins: ArrayLike, destinations: ArrayLike) -> Floats:
    starts, ends = np.broadcast_arrays(np.asarray(origins, np.int32), np.asarray(destinations, np.int32))
    size = space.size
    if starts.size and not (min(starts.min(), ends.min()) >= 0 and max(starts.max(), ends.max()) < size):
        raise IndexError(f"Places are numbered from 0 to {size - 1}.")
    lengths = np.empty(starts.shape)
    _measure(space, starts.flatten(), ends.flatten(), lengths.reshape(-1))
    return lengths
