"""A start that breaks a rule is mended or refused."""

from contextlib import suppress

import numpy as np
import pytest

from mtsp import InputError, Problem, Solution
from mtsp.engine.run import Run
from mtsp.engine.start import start_for
from mtsp.model.solution import Draft
from mtsp.solvers.settings import Settings
from tests import oracles

LINE = Problem.from_coordinates([(k, 0) for k in range(7)], 2)


@pytest.mark.parametrize("algorithm", ["hybrid", "csa"])
def test_a_draft_keeps_its_routes_and_gets_the_stop_that_it_lacks(algorithm):
    run = Run(LINE, Settings(algorithm=algorithm), Draft(LINE, [[2, 1], [3, 4, 6]]))
    assert run.start.routes == ((2, 1), (3, 4, 5, 6))


def test_any_draft_is_mended_under_the_rules_of_a_crew():
    rng, mended = np.random.default_rng(1), 0
    for places, fields in (oracles.random_request(seed, 9) for seed in range(200)):
        problem = None
        with suppress(InputError):
            problem = places.replace(**fields)
        if problem and (draft := Draft(problem, [rng.permutation(problem.crew.stops)[:4]])).fault():
            start = start_for(draft, mend=True)
            assert all(oracles.may_serve(problem, route, k) for k, route in enumerate(start.routes))
            assert sorted(sum(start.routes, ())) == oracles.stops_of(problem)
            mended += 1
    assert mended > 80


def test_what_cannot_be_mended_is_refused():
    paired = LINE.replace(pairs={2: 1})
    with pytest.raises(InputError, match=r"could not be mended\. Route 1 would deliver to '1' before"):
        start_for(Draft(paired, [[1, 2], [3, 4, 5, 6]]), mend=True)


def test_a_solution_of_another_problem_is_mended_too():
    run = Run(LINE.replace(max_stops=3), Settings(), Solution(LINE, [[1, 2], [3, 4, 5, 6]]))
    assert [*map(len, run.start.routes)] == [3, 3]
