from itertools import pairwise

import numpy as np
import pytest

from mtsp import Problem, Solution
from mtsp.engine.run import Run
from mtsp.plots.trial import leg_keys, other_legs
from mtsp.solvers.csa.declaration import CSA
from mtsp.solvers.settings import Settings
from tests import oracles
from tests.solvers.hybrid.cases import problems


def legs_of(solution):
    paths = (solution.path(k) for k, route in enumerate(solution.routes) if route)
    return {tuple(sorted(leg)) for path in paths for leg in pairwise(path)}


@pytest.mark.parametrize("algorithm", ["csa", "hybrid"])
def test_a_trial_visits_each_stop_and_shows_the_legs_that_the_best_routes_lack(algorithm):
    differing = 0
    for problem in problems(8):
        if algorithm == "csa" and CSA.obstacle(problem):
            continue
        run = Run(problem, Settings(algorithm=algorithm, iterations=3, workers=2))
        for snapshot in run:
            trial, best = run.trial(), snapshot.solution
            if snapshot.stopped_because:
                assert trial == []
                continue
            assert sorted(np.concatenate(trial)) == oracles.stops_of(problem)
            tried = Solution(problem.replace(allow_idle=True, max_stops=None), trial)
            shown = other_legs(problem, trial, leg_keys(problem, best.routes))
            assert set(map(tuple, shown.tolist())) == legs_of(tried) - legs_of(best)
            differing += len(shown) > 0
    assert differing > 5


def test_a_trial_is_there_in_the_middle_of_a_long_first_population():
    problem = Problem.from_coordinates(np.random.default_rng(1).random((3000, 2)), 5)
    run = Run(problem, Settings(algorithm="csa", iterations=1, workers=2))
    snapshots = iter(run)
    next(snapshots)
    assert sorted(np.concatenate(run.trial())) == list(range(1, 3000))
    snapshots.close()
