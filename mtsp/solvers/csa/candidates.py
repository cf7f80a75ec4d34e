"""A solution's candidate set: every pair of positions, in a random order, in constant memory.

The k-th pair drawn is the image of k under a permutation that depends on the solution's key.
"""

import math

import numpy as np

from mtsp.kernels.compiler import kernel, step
from mtsp.kernels.randomness import scramble

_ROUNDS = 6


@step
def pair_count(positions: int) -> int:
    return positions * (positions - 1) // 2


@kernel
def candidate_pair(positions: int, key: np.uint64, drawn: int) -> tuple[int, int]:
    """The pair (first, last) that follows `drawn` earlier ones."""
    index = _permuted(drawn, pair_count(positions), key)
    last = int((1.0 + math.sqrt(1.0 + 8.0 * index)) / 2.0)
    return index - pair_count(last), last


@step
def _permuted(index: int, count: int, key: np.uint64) -> int:
    """A Feistel network over the next power of four, repeated until it lands below `count`."""
    bits = 1
    while 1 << (2 * bits) < count:
        bits += 1
    mask = (1 << bits) - 1
    while True:
        left, right = index >> bits, index & mask
        for turn in range(_ROUNDS):
            noise = scramble(np.uint64(key) ^ np.uint64(right * _ROUNDS + turn))
            left, right = right, left ^ int(np.int64(noise & np.uint64(mask)))
        index = left << bits | right
        if index < count:
            return index
