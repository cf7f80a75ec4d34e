"""A problem with any crew rules as a model for OR-Tools' routing library."""

from typing import Any, NamedTuple

import numpy as np

from mtsp import Problem
from mtsp.model.distances import legs
from mtsp.model.places import ANYBODY, NOWHERE

# OR-Tools counts in integers.
_TICKS_A_UNIT = 1000
_HORIZON = 10**10
_POWER = 6
_QUICK = ("relocate", "exchange", "cross", "two_opt", "or_opt", "lin_kernighan")
_REINSERTING = (
    "relocate_neighbors",
    "local_cheapest_insertion_close_nodes_lns",
    "local_cheapest_insertion_expensive_chain_lns",
)
# The weight of the longest route, where the total has 1.
_SPAN_COST = 100


class Setup(NamedTuple):
    first: str = "BALANCED"
    """One of OR-Tools' first solution strategies, or BALANCED for `_balanced_routes`."""
    operators: tuple[str, ...] = ()
    """Only these; if none, OR-Tools' usual ones."""
    bandit: bool = False
    """Prefer the operators that have paid."""
    soft_limit: float | None = None
    """Each route also pays for what it exceeds this share of the balanced routes' longest by."""


# None limits the operators to near neighbours: from our start, OR-Tools 9.15 then accepts no move.
SETUPS = {
    "stock": Setup("PARALLEL_CHEAPEST_INSERTION"),
    "balanced": Setup(soft_limit=0.8),
    "quick": Setup(operators=_QUICK),
    "reinserting": Setup(operators=_QUICK + _REINSERTING, bandit=True, soft_limit=0.8),
}


def solve(problem: Problem, setup: Setup, seconds: float) -> list[list[int]] | None:
    """Routes, if OR-Tools finds any. Building the model and our first solution do not count as its time."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2
    from ortools.util.optional_boolean_pb2 import BOOL_FALSE, BOOL_TRUE

    crew, ticks = problem.crew, _ticks_by_pace(problem)
    ends = np.where(crew.ends == NOWHERE, problem.size, crew.ends)
    manager = pywrapcp.RoutingIndexManager(
        problem.size + 1, problem.salesmen, crew.starts.tolist(), ends.tolist()
    )
    model = pywrapcp.RoutingModel(manager)
    balanced, longest = _balanced_routes(problem, ticks)
    _add_objective(model, problem, ticks, setup, longest)
    _add_rules(model, manager, problem)

    search = pywrapcp.DefaultRoutingSearchParameters()
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(round(1000 * seconds))
    search.use_multi_armed_bandit_concatenate_operators = setup.bandit
    if setup.operators:
        for switch in search.local_search_operators.DESCRIPTOR.fields:
            is_on = switch.name.removeprefix("use_") in setup.operators
            setattr(search.local_search_operators, switch.name, BOOL_TRUE if is_on else BOOL_FALSE)
    if setup.first == "BALANCED":
        model.CloseModelWithParameters(search)
        start = model.ReadAssignmentFromRoutes(
            [list(map(manager.NodeToIndex, route)) for route in balanced], True
        )
        assert start is not None, "OR-Tools refused the first solution."
        found = model.SolveFromAssignmentWithParameters(start, search)
    else:
        search.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, setup.first)
        found = model.SolveWithParameters(search)
    if found is None:
        return None
    routes: list[list[int]] = [[] for _ in range(problem.salesmen)]
    for salesman, route in enumerate(routes):
        index = model.Start(salesman)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            route.append(manager.IndexToNode(index))
    return routes


def _ticks_by_pace(problem: Problem) -> dict[float, np.ndarray]:
    """Each leg with the time at its end. One more place, at no distance, is where open routes end."""
    crew, places = problem.crew, np.arange(problem.size)
    distances, bases = legs(problem, places[:, None], places), np.setdiff1d(places, crew.stops)
    distances[np.ix_(bases, bases)] = 0  # An idle salesman stays put.
    return {
        pace: np.pad(np.minimum((distances * pace + crew.service) * _TICKS_A_UNIT, _HORIZON + 1), (0, 1))
        .round()
        .astype(int)
        for pace in set(crew.pace.tolist())
    }


def _add_objective(
    model: Any, problem: Problem, ticks: dict[float, np.ndarray], setup: Setup, longest: int
) -> None:
    by_pace = {pace: model.RegisterTransitMatrix(table.tolist()) for pace, table in ticks.items()}
    transits = [by_pace[pace] for pace in problem.crew.pace]
    model.AddDimensionWithVehicleTransits(transits, 0, _HORIZON, True, "time")
    time = model.GetDimensionOrDie("time")
    time.SetGlobalSpanCostCoefficient(_SPAN_COST)
    for salesman, transit in enumerate(transits):
        model.SetArcCostEvaluatorOfVehicle(transit, salesman)
        if setup.soft_limit:
            time.SetCumulVarSoftUpperBound(model.End(salesman), round(setup.soft_limit * longest), 3)


def _add_rules(model: Any, manager: Any, problem: Problem) -> None:
    crew = problem.crew
    if crew.most_stops < len(crew.stops):
        is_stop = np.isin(np.arange(problem.size + 1), crew.stops).astype(int).tolist()
        model.AddDimension(model.RegisterUnaryTransitVector(is_stop), 0, crew.most_stops, True, "stops")
    for stop in np.flatnonzero(crew.owner != ANYBODY).tolist():
        model.VehicleVar(manager.NodeToIndex(stop)).SetValue(int(crew.owner[stop]))
    for place in set(range(problem.size + 1)) - {*crew.stops.tolist(), *crew.starts.tolist()}:
        if manager.NodeToIndex(place) >= 0:  # A place where nobody starts or ends is not to be visited.
            model.AddDisjunction([manager.NodeToIndex(place)], 0)
            model.ActiveVar(manager.NodeToIndex(place)).SetValue(0)


def _balanced_routes(problem: Problem, ticks: dict[float, np.ndarray]) -> tuple[list[list[int]], int]:
    """Cheapest insertion, the farthest stop first, at a cost that is a power of the route's length."""
    crew = problem.crew
    ends = np.where(crew.ends == NOWHERE, problem.size, crew.ends)
    paths = [[int(start), int(end)] for start, end in zip(crew.starts, ends, strict=True)]
    lengths = np.zeros(problem.salesmen)
    remoteness = ticks[crew.pace[0]][np.ix_(crew.starts, crew.stops)].min(axis=0)
    for stop in crew.stops[np.lexsort((-remoteness, crew.owner[crew.stops] == ANYBODY))].tolist():
        offers = []
        for k, path in enumerate(paths):
            if crew.owner[stop] in (ANYBODY, k) and len(path) - 2 < crew.most_stops:
                table, before, after = ticks[crew.pace[k]], path[:-1], path[1:]
                detours = table[before, stop] + table[stop, after] - table[before, after]
                least = float(detours.min())
                offers.append(
                    ((lengths[k] + least) ** _POWER - lengths[k] ** _POWER, least, k, int(detours.argmin()))
                )
        _, detour, k, at = min(offers)
        paths[k].insert(at + 1, stop)
        lengths[k] += detour
    return [path[1:-1] for path in paths], int(lengths.max())
