import math

import pytest

from tests import oracles


@pytest.fixture(scope="session")
def requests():
    """Places, rules and the optimum by brute force, for random requests, possible or not."""
    made = map(oracles.random_request, range(1500))
    return [
        (places, fields, oracles.optimal_max(oracles.unchecked(places, fields))) for places, fields in made
    ]


@pytest.fixture(scope="session")
def solvable(requests):
    """Problems that have a drivable solution, each with its optimum."""
    return [
        (places.replace(**fields), optimum)
        for places, fields, optimum in requests
        if optimum is not None and optimum < math.inf
    ]
