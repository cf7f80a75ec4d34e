import numpy as np
import pytest

from mtsp import Problem
from mtsp.teaching.lessons.examples import figure1, random_instance


def _one_way(closed=0.0):
    rng = np.random.default_rng(5)
    matrix = rng.integers(1, 100, (9, 9)).astype(float)
    matrix[rng.random((9, 9)) < closed] = np.inf
    return Problem.from_matrix(matrix, 3, depot=4)


PROBLEMS = {
    "figure1": figure1,
    "random": lambda: random_instance(14, 4, 2),
    "one salesman": lambda: random_instance(9, 1, 3),
    "one-way": _one_way,
    "closed legs": lambda: _one_way(closed=0.4),
    "idle allowed": lambda: random_instance(4, 2, 1).replace(salesmen=6, allow_idle=True),
    "open routes": lambda: random_instance(9, 3, 4).replace(open_routes=True),
    "speed and service": lambda: random_instance(8, 2, 5).replace(speed=2, service=range(9)),
    "a city each": lambda: random_instance(3, 3, 1),
    "one city": lambda: random_instance(1, 1, 1),
    "one spot": lambda: Problem.from_coordinates(np.ones((5, 2)), 2),
}


@pytest.fixture(params=PROBLEMS, scope="session")
def problem(request):
    return PROBLEMS[request.param]()
