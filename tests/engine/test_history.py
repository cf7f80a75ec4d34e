import numpy as np
import pytest

from mtsp.engine.history import MOST_POINTS, History
from mtsp.engine.snapshot import Progress


def follow(lengths, iterations=None):
    history, most = History(), 0
    points = [
        Progress(k if iterations is None else iterations[k], k / 100, length, 3 * length, 0, 0, 0, 0, 0)
        for k, length in enumerate(lengths)
    ]
    for k, point in enumerate(points):
        history.add(point)
        most = max(most, len(history.points())) if k % 7 == 0 else most
    return points, history.points(), most


def test_a_short_run_is_kept_whole():
    points, kept, _ = follow([9, 9, 8, 8, 8])
    assert list(kept) == points
    assert History().points() == ()


def test_a_long_run_keeps_each_rare_improvement_and_an_even_sample():
    points, kept, most = follow(1000 - np.arange(30_000) // 997)
    assert most <= MOST_POINTS
    assert {*points[::997], points[-1]} <= set(kept)
    assert np.diff([point.iteration for point in kept]).min() > 0
    assert np.diff([point.iteration for point in kept]).max() < 30_000 / 200


@pytest.mark.parametrize("iterations", [None, [0] * 20_000])
def test_a_run_that_improves_all_the_time_keeps_its_first_and_the_moment_of_its_best(iterations):
    points, kept, most = follow(np.maximum(10_000 - np.arange(20_000), 1), iterations)
    assert most <= MOST_POINTS
    assert {points[0], points[9999], points[-1]} <= set(kept)
