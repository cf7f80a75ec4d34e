import math

import numpy as np
import pytest

from mtsp import Problem
from mtsp.model import distances
from mtsp.model.distances import legs
from mtsp.model.neighbours import nearest
from tests import oracles


def all_legs(problem):
    places = np.arange(problem.size)
    return legs(problem, places[:, None], places)


@pytest.fixture(params=["looked up", "computed"])
def _either_way(request, monkeypatch):
    if request.param == "computed":
        monkeypatch.setattr(distances, "MOST_TABULATED", 0)


@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize("seed", range(len(oracles.KINDS)))
def test_every_leg_is_the_oracles(seed):
    problem = oracles.random_problem(seed, 20, 2)
    np.testing.assert_allclose(all_legs(problem), oracles.leg_table(problem), rtol=1e-11)


@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize(
    ("points", "fields", "length"),
    [
        ([(0, 0, 0), (1, 2, 2)], {}, 3),
        ([(0, 0), (1.5, 2)], {"rounding": "tsplib"}, 3),  # Halves go up, not to the even number.
        ([(0, 0), (3, -4)], {"metric": "manhattan"}, 7),
        ([(0, 0), (3, -4)], {"metric": "maximum"}, 4),
        ([(0, 0), (1, 1)], {"metric": "ceiling"}, 2),
        ([(0, 0), (30, 40)], {"metric": "att"}, 16),  # √250 = 15.8
        ([(0, 0), (0, 1)], {"metric": "geo"}, 112),  # 111.3, and TSPLIB adds 1.
        ([(0, 179.5), (0, -179.5)], {"geographic": True}, 6371.0088 * math.pi / 180),
        ([(90, 0), (-90, 0)], {"geographic": True}, 6371.0088 * math.pi),
    ],
)
def test_each_metric(points, fields, length):
    np.testing.assert_allclose(
        all_legs(Problem.from_coordinates(points, **fields)), [[0, length], [length, 0]]
    )


@pytest.mark.parametrize("place", [-1, 3])
def test_no_kernel_is_handed_a_place_that_does_not_exist(place):
    with pytest.raises(IndexError):
        legs(oracles.random_problem(0, 2, 1), 0, [place])


@pytest.mark.parametrize("count", [1, 6, 99])
@pytest.mark.parametrize("among", [None, np.arange(1, 41, 3, dtype=np.int32)])
@pytest.mark.parametrize("kind", [*oracles.KINDS, "manhattan", "maximum"])
def test_neighbours_are_the_nearest_others_in_order(kind, among, count):
    if kind in oracles.KINDS:
        problem = oracles.random_problem(3, 40, 2, kind)
    else:
        problem = oracles.random_problem(3, 40, 2, "plane", metric=kind)
    table, candidates = all_legs(problem), range(problem.size) if among is None else among.tolist()
    for place, found in enumerate(nearest(problem, count, among).tolist()):
        others = [other for other in candidates if other != place]
        assert len(set(found) & set(others)) == len(found) == min(count, len(candidates) - 1)
        np.testing.assert_allclose(table[place, found], np.sort(table[place, others])[: len(found)])
