from itertools import combinations

import numpy as np
import pytest

from mtsp.solvers.csa.candidates import candidate_pair


def draw_all(positions, key):
    return [candidate_pair(positions, np.uint64(key), k) for k in range(positions * (positions - 1) // 2)]


@pytest.mark.parametrize("positions", [2, 3, 4, 5, 13, 53, 92, 160])
@pytest.mark.parametrize("key", [0, 1, 2**64 - 1])
def test_each_pair_is_drawn_exactly_once(positions, key):
    assert sorted(draw_all(positions, key)) == list(combinations(range(positions), 2))


def test_any_pair_may_come_first():
    keys = np.random.default_rng(1).integers(2**64, size=4500, dtype=np.uint64)
    _, counts = np.unique([candidate_pair(10, key, 0) for key in keys], axis=0, return_counts=True)
    assert len(counts) == 45
    assert 60 < counts.min() <= counts.max() < 140  # 100 each, give or take four standard deviations.


def test_pairs_stay_in_range_at_the_size_limit():
    pairs = {candidate_pair(110_000, np.uint64(7), k) for k in range(6_049_000_000, 6_049_002_000)}
    assert len(pairs) == 2000
    assert all(0 <= first < last < 110_000 for first, last in pairs)
