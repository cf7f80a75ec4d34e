"""OR-Tools' guided local search, with a cost on the longest duration or under ever lower limits."""

from functools import partial
from typing import Any

import numpy as np

from benchmarks.days_peers.common import (
    NEVER,
    TICKS_A_UNIT,
    InTicks,
    Routes,
    in_ticks,
    restarted_under_limits,
)
from mtsp import Problem

# For each unit of the longest duration, and in units of that for each unit of a prize.
_LONGEST, _PRIZE = 100, 1000


def ortools_routes(problem: Problem, seconds: float, setup: str) -> Routes | None:
    """`setup` is "bisecting", or else the first solution's strategy for one search with that cost."""
    day = in_ticks(problem)
    if setup != "bisecting":
        return _solve(problem, day, setup, None, seconds)
    first = "PATH_CHEAPEST_ARC" if problem.reloads else "PARALLEL_CHEAPEST_INSERTION"
    return restarted_under_limits(problem, seconds, partial(_solve, problem, day, first))


def _solve(problem: Problem, day: InTicks, first: str, limit: int | None, seconds: float) -> Routes | None:
    """A reload is a copy of the depot that need not be visited.

    Under a limit, any stop may be left out at a high price, or it would seldom find first routes.
    """
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    m = problem.salesmen
    capacities = problem.day.capacity[:, 0].astype(int).tolist()
    reloads = 2 * sum(day.loads) // min(capacities) if problem.reloads else 0
    places = [*range(problem.size), *(0 for _ in range(reloads))]
    manager = pywrapcp.RoutingIndexManager(len(places), m, 0)
    model = pywrapcp.RoutingModel(manager)
    index_of = manager.NodeToIndex
    spent = day.legs + np.array(day.service)[:, None]
    transit = model.RegisterTransitMatrix(spent[np.ix_(places, places)].tolist())
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    loads = day.loads + [-max(capacities) for _ in range(reloads)]
    for giver, taker in day.pairs.items():
        loads[taker] = -loads[giver]
    slack = max(capacities) if reloads else 0
    model.AddDimensionWithVehicleCapacity(
        model.RegisterUnaryTransitVector(loads), slack, capacities, True, "load"
    )
    copies = [index_of(node) for node in range(problem.size, len(places))]
    for index in copies:
        model.AddDisjunction([index], 0)
    for index in (*copies, *map(model.Start, range(m))):  # No trip is empty.
        model.NextVar(index).RemoveValues([other for other in copies if other != index])
    for stop in range(1, problem.size):
        model.GetDimensionOrDie("load").SlackVar(index_of(stop)).SetValue(0)
    for stop in range(1, problem.size) if limit or day.prizes else ():
        prize = day.prizes[stop] if day.prizes else 1
        model.AddDisjunction([index_of(stop)], _LONGEST * _PRIZE * TICKS_A_UNIT * prize)
    for fleet in day.fleets:
        for stop in fleet.barred:
            model.VehicleVar(index_of(stop)).RemoveValues(fleet.members)
    day = day._replace(max_duration=min(day.max_duration, limit or NEVER))
    clock = _add_clock(model, index_of, transit, day) if problem.day.timed else None
    times = clock if limit and clock else _add_durations(model, transit, day, clock)
    for pair in day.pairs.items():
        giver, taker = map(index_of, pair)
        model.AddPickupAndDelivery(giver, taker)
        model.solver().Add(model.VehicleVar(giver) == model.VehicleVar(taker))
        model.solver().Add(times.CumulVar(giver) <= times.CumulVar(taker))
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, first)
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(1000 * seconds))
    if (found := model.SolveWithParameters(search)) is None:
        return None
    routes: Routes = [[] for _ in range(m)]
    for salesman, route in enumerate(routes):
        index = model.Start(salesman)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            route.append(places[manager.IndexToNode(index)])
    return routes


def _add_clock(model: Any, index_of: Any, transit: int, day: InTicks) -> Any:
    model.AddDimension(transit, day.latest[0], day.latest[0], False, "clock")
    clock = model.GetDimensionOrDie("clock")
    for stop in range(1, len(day.latest)):
        clock.CumulVar(index_of(stop)).SetRange(day.earliest[stop], day.latest[stop])
    for k in range(model.vehicles()):
        if day.max_duration < day.latest[0]:
            clock.SetSpanUpperBoundForVehicle(day.max_duration, k)
        model.AddVariableMaximizedByFinalizer(clock.CumulVar(model.Start(k)))
        model.AddVariableMinimizedByFinalizer(clock.CumulVar(model.End(k)))
    return clock


def _add_durations(model: Any, transit: int, day: InTicks, clock: Any) -> Any:
    """A global span runs from the first departure to the last return. So each route also counts from 0."""
    horizon = day.latest[0]
    model.AddDimension(transit, horizon if clock else 0, min(horizon, day.max_duration), True, "duration")
    duration = model.GetDimensionOrDie("duration")
    duration.SetGlobalSpanCostCoefficient(_LONGEST)
    for k in range(model.vehicles()) if clock else ():
        start, end = model.Start(k), model.End(k)
        model.solver().Add(duration.CumulVar(end) >= clock.CumulVar(end) - clock.CumulVar(start))
    return duration
