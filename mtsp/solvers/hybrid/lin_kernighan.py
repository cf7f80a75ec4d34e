"""Chained Lin-Kernighan on one path with fixed ends, for distances that are the same both ways.

A chain's reversals are only noted while it is explored, and positions are looked up through them. They are
carried out once it pays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import kernel, rolled_kernel, step, unsigned
from mtsp.kernels.randomness import below
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.data import SearchData, is_stop, span
from mtsp.support.arrays import Ints, Longs, Words

ABSENT = -1
_DEEPEST, _BREADTH, _WALK, _MOST_MADE = 12, (5, 3), 12, 2048
# A gain below this share of the sums that gave it may be rounding.
_NOISE = 1e-12
SIZE, WAITING, MADE, WORK = range(4)


@by_reference
class Path(NamedTuple):
    nodes: Ints
    position: Ints
    """By node, or ABSENT."""
    awake: NDArray[np.bool_]
    """By node: a chain may start here. Those on the path are also in `waiting`."""
    waiting: Ints
    chain: Ints
    """By depth: the first and last position reversed, then t2, t3 and t4."""
    made: Ints
    """The reversals since the last kick, to take them back."""
    counts: Longs
    """The path's SIZE, the nodes WAITING, the reversals MADE, and the WORK done."""


def new_path(data: SearchData) -> Path:
    nodes = len(data.place)
    return Path(
        nodes=np.zeros(nodes, np.int32),
        position=np.full(nodes, ABSENT, np.int32),
        awake=np.zeros(nodes, np.bool_),
        waiting=np.zeros(nodes, np.int32),
        chain=np.zeros((_DEEPEST, 5), np.int32),
        made=np.zeros((_MOST_MADE, 2), np.int32),
        counts=np.zeros(4, np.int64),
    )


@rolled_kernel
def shorten(data: SearchData, path: Path, work: int, rng: Words) -> None:
    """Improve `path.nodes[:SIZE]` from the nodes that are awake, then by kicks, until `work` is spent."""
    size, counts = path.counts[SIZE], path.counts
    counts[WORK] = counts[WAITING] = 0
    for k in range(size):
        node = path.nodes[k]
        path.position[node] = k
        if path.awake[node]:
            path.waiting[counts[WAITING]] = node
            counts[WAITING] += 1
    gain, kicked = 0.0, False
    while counts[WORK] < work or kicked:
        if counts[WAITING] > 0 and not (kicked and counts[MADE] > _MOST_MADE - _DEEPEST):
            counts[MADE] *= kicked
            counts[WAITING] -= 1
            t1 = path.waiting[counts[WAITING]]
            path.awake[t1] = False
            gain += _improve_from(data, path, t1)
        elif kicked:
            for k in range(counts[MADE] - 1 if gain < 0.0 else -1, -1, -1):
                _reverse(path, path.made[k, 0], path.made[k, 1])
            kicked = False
        elif size > 5:
            counts[MADE] = 0
            gain, kicked = _kick(data, path, rng), True
        else:
            break
    for k in range(size):
        path.position[path.nodes[k]] = ABSENT


@step
def _improve_from(data: SearchData, path: Path, t1: int) -> float:
    """Find and make a chain of 2-opt moves that starts by cutting a leg at t1. Return its gain."""
    for side in (1, -1):
        at = path.position[t1] + side
        if not 0 <= at < path.counts[SIZE]:
            continue
        t2 = path.nodes[at]
        cut = span(data, t1, t2)
        worth_1 = np.inf
        for _ in range(_BREADTH[0]):
            worth_1 = _extend(data, path, 0, t1, t2, cut, worth_1)
            if worth_1 == -np.inf:
                break
            best, best_depth, worth_2 = cut + worth_1 - span(data, t1, path.chain[0, 4]), 1, np.inf
            for _ in range(_BREADTH[1]):
                open_gain, depth = cut + worth_1, 1
                largest = open_gain
                while depth < _DEEPEST:
                    limit = worth_2 if depth == 1 else np.inf
                    worth = _extend(data, path, depth, t1, path.chain[depth - 1, 4], open_gain, limit)
                    if worth == -np.inf:
                        break
                    worth_2 = worth if depth == 1 else worth_2
                    open_gain += worth
                    largest = max(largest, open_gain)
                    closed = open_gain - span(data, t1, path.chain[depth, 4])
                    depth += 1
                    if closed > best:
                        best, best_depth = closed, depth
                if best > _NOISE * (cut + largest):
                    _make_chain(path, t1, best_depth)
                    return best
                if depth == 1:
                    break
    return 0.0


@kernel
def _extend(
    data: SearchData, path: Path, depth: int, t1: int, t2: int, open_gain: float, limit: float
) -> float:
    """Note the next link: join t2 to t3 and cut t3 from t4. Return its worth, the highest below `limit`."""
    best, size, chain = -np.inf, path.counts[SIZE], path.chain
    if not is_stop(data, t2):
        return best
    p1, p2 = _position(path, depth, t1), _position(path, depth, t2)
    side = p2 - p1
    path.counts[WORK] += 8 + depth
    for k in range(data.around.shape[1] + 1):
        if k > 0:
            t3, joined = data.around[unsigned(t2), k - 1], data.around_length[unsigned(t2), k - 1]
            if joined >= open_gain:
                break
        else:  # No list holds the path's ends, and only one of them has a t4 on the right side.
            t3 = path.nodes[size - 1 if side > 0 else 0]
            joined = span(data, t2, t3)
        if joined >= open_gain or path.position[unsigned(t3)] == ABSENT:
            continue
        p3 = _position(path, depth, t3)
        if abs(p3 - p2) <= 1:
            continue
        t4 = _node_at(path, depth, p3 - side)
        worth = span(data, t3, t4) - joined
        if best < worth < limit and not _was_joined(path, depth, t3, t4):
            best, cut_1, cut_2 = worth, min(p1, p2), min(p3, p3 - side)
            chain[depth, 0], chain[depth, 1] = min(cut_1, cut_2) + 1, max(cut_1, cut_2)
            chain[depth, 2], chain[depth, 3], chain[depth, 4] = t2, t3, t4
    return best


@step
def _mirrored(path: Path, link: int, at: int) -> int:
    first, last = path.chain[unsigned(link), 0], path.chain[unsigned(link), 1]
    return at + (first + last - 2 * at) * ((first <= at) & (at <= last))


@step
def _position(path: Path, depth: int, node: int) -> int:
    at = int(path.position[unsigned(node)])
    for link in range(depth):
        at = _mirrored(path, link, at)
    return at


@step
def _node_at(path: Path, depth: int, at: int) -> int:
    for link in range(depth - 1, -1, -1):
        at = _mirrored(path, link, at)
    return path.nodes[unsigned(at)]


@step
def _was_joined(path: Path, depth: int, a: int, b: int) -> bool:
    found = False
    for link in range(depth):
        t2, t3 = path.chain[link, 2], path.chain[link, 3]
        found |= ((t2 == a) & (t3 == b)) | ((t2 == b) & (t3 == a))
    return found


@step
def _make_chain(path: Path, t1: int, depth: int) -> None:
    for link in range(depth):
        _make(path, path.chain[link, 0], path.chain[link, 1])
        for column in range(2, 5):
            _wake(path, path.chain[link, column])
    _wake(path, t1)


@step
def _kick(data: SearchData, path: Path, rng: Words) -> float:
    """A double bridge among four legs that a random walk finds close together. Return its gain."""
    nodes, cuts = path.nodes, path.chain[0]
    node = nodes[1 + below(rng, path.counts[SIZE] - 2)]
    path.counts[WORK] += 4 * _WALK
    for k in range(4):
        cut, j = path.position[node], k
        while j > 0 and cuts[j - 1] > cut:
            cuts[j], j = cuts[j - 1], j - 1
        cuts[j] = cut
        for _ in range(_WALK):
            other = data.around[unsigned(node), unsigned(below(rng, data.around.shape[1]))]
            if path.position[unsigned(other)] == ABSENT:
                other = nodes[path.position[node] + 2 * below(rng, 2) - 1]
            node = other if is_stop(data, other) else node
    a, b, c, d = cuts[0], cuts[1], cuts[2], cuts[3]
    if not a < b < c < d:
        return 0.0
    gain = 0.0
    for cut, partner in ((a, c), (b, d), (c, a), (d, b)):
        gain += span(data, nodes[cut], nodes[cut + 1]) - span(data, nodes[cut], nodes[partner + 1])
        _wake(path, nodes[cut])
        _wake(path, nodes[cut + 1])
    for first, last in ((a + 1, b), (b + 1, c), (c + 1, d), (a + 1, d)):
        _make(path, first, last)
    return gain


@step
def _wake(path: Path, node: int) -> None:
    if not path.awake[unsigned(node)]:
        path.awake[unsigned(node)] = True
        path.waiting[path.counts[WAITING]] = node
        path.counts[WAITING] += 1


@step
def _make(path: Path, first: int, last: int) -> None:
    path.made[path.counts[MADE], 0], path.made[path.counts[MADE], 1] = first, last
    path.counts[MADE] += 1
    _reverse(path, first, last)


@kernel
def _reverse(path: Path, first: int, last: int) -> None:
    path.counts[WORK] += (last - first) // 8
    while first < last:
        a, b = path.nodes[unsigned(first)], path.nodes[unsigned(last)]
        path.nodes[unsigned(first)], path.nodes[unsigned(last)] = b, a
        path.position[unsigned(a)], path.position[unsigned(b)] = last, first
        first, last = first + 1, last - 1
