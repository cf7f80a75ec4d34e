from contextlib import suppress

import numpy as np

from mtsp import InputError
from mtsp.bounds import lower_bound
from mtsp.hybrid.routes import claim, to_lists
from mtsp.hybrid.searcher import Searcher
from mtsp.hybrid.starts import Starts
from mtsp.hybrid.world import world_of
from mtsp.randomness import new_state
from tests import oracles


def problems(count, most_stops=60):
    """Plain problems of every kind, then as many as are possible with random rules."""
    for seed in range(count):
        yield oracles.random_problem(seed, 5 + seed * 7 % most_stops, 1 + seed % 5, allow_idle=seed % 3 == 0)
        places, fields = oracles.random_request(seed, most_stops)
        problem = None
        with suppress(InputError):
            lower_bound(possible := places.replace(**fields))
            problem = possible
        if problem is not None:
            yield problem


def begun(problem):
    """A searcher that holds first routes, a typical leg, and the stops to search around."""
    world = world_of(problem)
    starts, searcher, stops = (
        Starts(problem, world, 1),
        Searcher(world, new_state(1)),
        np.empty_like(world.stops),
    )
    searcher.begin(next(starts))
    claim(world, searcher.routes, np.ones(problem.salesmen, bool), stops)
    return searcher, starts.unit, stops


def state_of(routes):
    """Everything but `along`, which is only true after a recount."""
    return {name: array.tolist() for name, array in routes._asdict().items() if name != "along"}


def assert_sound(problem, searcher):
    """The routes keep the rules, and what the kernels have summed is what the oracle measures."""
    lists, routes = to_lists(searcher.world, searcher.routes.succ), searcher.routes
    assert sorted(np.concatenate(lists)) == oracles.stops_of(problem)
    assert routes.visits.tolist() == [*map(len, lists), sum(not len(route) for route in lists)]
    impassable = searcher.world.space.impassable
    noise = 1e-9 * max(
        routes.length.max(), impassable * searcher.world.pace.max() if impassable < np.inf else 0
    )
    for k, route in enumerate(lists):
        assert oracles.may_serve(problem, route, k)
        assert routes.succ[routes.pred[route]].tolist() == route.tolist()
        length = oracles.route_length(problem, route, k)
        assert length == np.inf or abs(routes.length[k] - length) <= noise
