from contextlib import suppress

import numpy as np

from mtsp import InputError
from mtsp.bounds.lower import lower_bound
from mtsp.kernels.randomness import new_state
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.declaration import HYBRID
from mtsp.solvers.hybrid.routes import claim, to_lists
from mtsp.solvers.hybrid.starts import Starts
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
        if problem is not None and not HYBRID.variant_for(problem).name:
            yield problem


def begun(problem):
    """An annealer that holds first routes, a typical leg, and the stops to search around."""
    data = search_data(problem)
    starts, annealer, stops = (
        Starts(problem, data, 1),
        Annealer(data, new_state(1)),
        np.empty_like(data.stops),
    )
    annealer.begin(next(starts))
    claim(data, annealer.routes, np.ones(problem.salesmen, bool), stops)
    return annealer, starts.unit, stops


def state_of(routes):
    """Everything but `along`, which is only true after a recount."""
    return {
        name: array.tolist() for name, array in routes._asdict().items() if name not in ("along", "districts")
    }


def assert_sound(problem, annealer):
    """The routes keep the rules, and what the kernels have summed is what the oracle measures."""
    lists, routes = to_lists(annealer.data, annealer.routes.succ), annealer.routes
    assert sorted(np.concatenate(lists)) == oracles.stops_of(problem)
    assert routes.visits.tolist() == [*map(len, lists), sum(not len(route) for route in lists)]
    impassable = annealer.data.space.impassable
    noise = 1e-9 * max(
        routes.length.max(), impassable * annealer.data.pace.max() if impassable < np.inf else 0
    )
    for k, route in enumerate(lists):
        assert oracles.may_serve(problem, route, k)
        assert routes.succ[routes.pred[route]].tolist() == route.tolist()
        length = oracles.route_length(problem, route, k)
        assert length == np.inf or abs(routes.length[k] - length) <= noise
