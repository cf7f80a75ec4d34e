"""Random numbers for kernels: SplitMix64, with the state passed in so that threads never share one."""

import numpy as np

from mtsp.kernels.compiler import step
from mtsp.support.arrays import Words

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def new_state(*seeds: int) -> Words:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64).astype(np.uint64)


@step
def scramble(word: np.uint64) -> np.uint64:
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@step
def random_word(state: Words) -> np.uint64:
    state[0] += _GOLDEN
    return scramble(state[0])


@step
def uniform(state: Words) -> float:
    """A number from 0 up to, but not including, 1."""
    return float(np.int64(random_word(state) >> np.uint64(11))) * 2.0**-53


@step
def below(state: Words, limit: int) -> int:
    return int(uniform(state) * limit)
