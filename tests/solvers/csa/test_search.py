import numpy as np
import pytest

from mtsp.solvers.csa.sequence import to_routes
from mtsp.solvers.csa.tour import search_setup
from mtsp.solvers.csa.trace import apply, local_search, random_sequence
from mtsp.solvers.settings import Settings
from tests.oracles import random_problem, route_length


def plain_search(problem, near, s, with_move):
    """Reverse/move as the paper words it, measuring each candidate from scratch."""

    def fitness(s):
        routes = to_routes(np.array(s))
        lengths = [route_length(problem, route) if len(route) else np.inf for route in routes]
        return max(lengths), sum(lengths)

    def candidates(s, at):
        for c2 in near[s[at]]:
            for c2_at in (k for k in range(1, len(s)) if s[k] == c2):
                first, last = sorted((c2_at, (at + 1) % len(s)))
                if first > 0 or not problem.directed:
                    turned = s[:first] + s[first : last + 1][::-1] + s[last + 1 :]
                    yield turned[turned.index(problem.depot) :] + turned[: turned.index(problem.depot)]
                if with_move and c2 != problem.depot:
                    yield [c for c in s[: at + 1] if c != c2] + [c2] + [c for c in s[at + 1 :] if c != c2]

    def better(new, old):
        slack = 1e-11 * old[0]
        return new[0] < old[0] - slack or (new[0] <= old[0] + slack and new[1] < old[1] - slack)

    at = failures = checks = 0
    while failures < len(s):
        old = fitness(s)
        found = next((new for new in candidates(s, at) if better(fitness(new), old)), None)
        s, failures = (s, failures + 1) if found is None else (found, 0)
        at, checks = (at + 1) % len(s), checks + 1
    return s, checks


@pytest.mark.parametrize("kind", ["plane", "grid", "rounded", "globe", "symmetric", "directed"])
@pytest.mark.parametrize(("salesmen", "operators"), [(1, "reverse-move"), (4, "reverse-move"), (3, "2-opt")])
def test_the_kernel_takes_the_steps_of_a_plain_reading(kind, salesmen, operators):
    problem = random_problem(salesmen, stops=14, salesmen=salesmen, kind=kind)
    setup, start = (
        search_setup(problem, Settings(algorithm="csa", local_search=operators)),
        random_sequence(problem, 1),
    )
    trace = local_search(problem, setup, start)
    expected = plain_search(problem, setup.near, start.tolist(), operators == "reverse-move")
    assert (trace.end.tolist(), trace.checks) == expected


@pytest.mark.parametrize("seed", range(70))
def test_the_screen_and_the_log_change_nothing_and_the_log_replays(seed):
    # Only a search without a log uses the screen.
    problem = random_problem(seed, stops=60, salesmen=1 + seed % 10, allow_idle=seed % 4 == 0)
    setup, s = search_setup(problem, Settings(algorithm="csa")), random_sequence(problem, seed)
    quiet, logged = local_search(problem, setup, s), local_search(problem, setup, s, most_logged=100_000)
    for attempt in logged.attempts[logged.attempts["kept"]]:
        apply(s, attempt["operator"], attempt["c1_at"], attempt["c2_at"])
    assert s.tolist() == logged.end.tolist() == quiet.end.tolist()
    assert quiet.checks == logged.checks
