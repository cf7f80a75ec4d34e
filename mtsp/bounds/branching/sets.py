"""Sets of stops that a fractional solution ties closely together: the ones to cut off, or to branch on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mtsp.kernels.compiler import kernel, unsigned
from mtsp.support.arrays import Floats, Ints

Members = NDArray[np.bool_]
"""By set and stop. The last column is for the base."""
_MOST_SEEDS = 160
_WHOLE, _BROKEN = 1e-6, 0.01
_LEGS_TRIED, _SETS_TRIED = 3, 3


class Growths(NamedTuple):
    """By seed and k: the first k + 1 stops, of which each was the one most closely tied to those before."""

    order: Ints
    pieces: Floats
    """How many stretches of routes the set falls into. Whole for a real solution, and at least 1."""

    def sets(self, seeds: np.ndarray, sizes: np.ndarray) -> Members:
        n = self.order.shape[1]
        members = np.zeros((len(seeds), n + 1), bool)
        np.put_along_axis(members, self.order[seeds], np.arange(n) < sizes[:, None], axis=1)
        return members


def grow_sets(driven: Floats, random: np.random.Generator) -> Growths:
    """`driven` says for each pair of stops how much the leg between them is used."""
    n, (origins, destinations) = len(driven), np.nonzero(driven > 1e-9)
    seeds = random.permutation(n)[:_MOST_SEEDS]
    growths = Growths(np.empty((len(seeds), n), np.int32), np.empty((len(seeds), n)))
    begin = np.searchsorted(origins, np.arange(n + 1))
    _grow(
        begin,
        destinations.copy(),
        driven[origins, destinations],
        seeds,
        growths,
        np.empty(n),
        np.empty(n, np.int32),
    )
    return growths


def broken_sets(driven: Floats, growths: Growths) -> Members:
    """Those that are less than one stretch: some of their legs form a circle."""
    pieces = growths.pieces
    seeds = np.flatnonzero(pieces.min(axis=1) < 1 - _BROKEN)
    sizes = (pieces[seeds] <= pieces[seeds].min(axis=1, keepdims=True) + _WHOLE).argmax(axis=1) + 1
    overused = pairs(len(driven), *np.nonzero(np.triu(driven) > 1 + _WHOLE))
    return _distinct(np.vstack([overused, growths.sets(seeds, sizes)]))


def doubtful_sets(driven: Floats, growths: Growths, random: np.random.Generator) -> Members:
    """A few sets and single legs that are far from whole, small ones first. None if all legs are whole."""
    n, (one, other) = len(driven), np.nonzero(np.triu(np.minimum(driven, 1 - driven)) > _WHOLE)
    legs = np.argsort(np.abs(driven[one, other] - 0.5), kind="stable")[:_LEGS_TRIED]
    off_half = np.abs(growths.pieces % 1 - 0.5)
    doubt = np.where(
        off_half < 0.45, off_half + 0.1 * random.random(off_half.shape) + 0.2 * np.arange(n) / n, np.inf
    )
    seeds = np.argsort(doubt.min(axis=1), kind="stable")[: np.isfinite(doubt).any(axis=1).sum()]
    sets = _distinct(growths.sets(seeds, doubt[seeds].argmin(axis=1) + 1))[:_SETS_TRIED]
    return _distinct(np.vstack([sets, pairs(n, one[legs], other[legs])]))


def pairs(stops: int, one: ArrayLike, other: ArrayLike) -> Members:
    return np.equal.outer(one, np.arange(stops + 1)) | np.equal.outer(other, np.arange(stops + 1))


def paths(joined: NDArray[np.bool_]) -> list[list[int]]:
    """`joined` says by pair of stops whether there is a leg. ArithmeticError if they form a circle."""
    found, left = [], np.ones(len(joined), bool)
    for end in np.flatnonzero(joined.sum(axis=1) < 2).tolist():
        path, onward = [], [end] if left[end] else []
        while onward:
            path.append(onward[0])
            left[path[-1]] = False
            onward = np.flatnonzero(joined[path[-1]] & left).tolist()
        found += [path] if path else []
    if left.any():
        raise ArithmeticError
    return found


def _distinct(members: Members) -> Members:
    """In their order."""
    return members[sorted({row.tobytes(): k for k, row in reversed(list(enumerate(members)))}.values())]


@kernel
def _grow(
    begin: np.ndarray,
    neighbour: np.ndarray,
    use: Floats,
    seeds: np.ndarray,
    growths: Growths,
    tie: Floats,
    fringe: Ints,
) -> None:
    n = len(tie)
    for row in range(len(seeds)):
        for stop in range(n):
            tie[stop] = 0.0
        fringe[0], size, spare, pieces = seeds[row], 1, 0, 0.0
        for k in range(n):
            while size == 0:
                fringe[0], size, spare = spare, int(tie[spare] >= 0.0), spare + 1
            closest = 0
            for j in range(1, size):
                if tie[unsigned(fringe[j])] > tie[unsigned(fringe[closest])]:
                    closest = j
            stop, size = fringe[closest], size - 1
            fringe[closest], pieces, tie[stop] = fringe[size], pieces + 1.0 - tie[stop], -np.inf
            growths.order[row, k], growths.pieces[row, k] = stop, pieces
            for leg in range(begin[stop], begin[stop + 1]):
                other = neighbour[leg]
                if tie[other] == 0.0:
                    fringe[size], size = other, size + 1
                tie[other] += use[leg]
