"""OR-Tools' guided local search, with a cost on the longest duration."""

from typing import Any

import numpy as np

from benchmarks.days_peers.common import TICKS_A_UNIT, InTicks, Routes, in_ticks
from mtsp import Problem

# For each unit of the longest duration, and in units of that for each unit of a prize.
_LONGEST, _PRIZE = 100, 1000


def ortools_routes(problem: Problem, seconds: float, setup: str) -> Routes | None:
    """`setup` is its first solution's strategy. A reload is a copy of the depot that need not be visited."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    day, m = in_ticks(problem), problem.salesmen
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
    for node in range(1, len(places)):
        if node >= problem.size:
            model.AddDisjunction([index_of(node)], 0)
        else:
            model.GetDimensionOrDie("load").SlackVar(index_of(node)).SetValue(0)
    for stop, prize in enumerate(day.prizes[1:], 1):
        model.AddDisjunction([index_of(stop)], _LONGEST * _PRIZE * TICKS_A_UNIT * prize)
    for fleet in day.fleets:
        for stop in fleet.barred:
            model.VehicleVar(index_of(stop)).RemoveValues(fleet.members)
    duration = _add_times(model, index_of, transit, day, timed=problem.day.timed)
    for pair in day.pairs.items():
        giver, taker = map(index_of, pair)
        model.AddPickupAndDelivery(giver, taker)
        model.solver().Add(model.VehicleVar(giver) == model.VehicleVar(taker))
        model.solver().Add(duration.CumulVar(giver) <= duration.CumulVar(taker))
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, setup)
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


def _add_times(model: Any, index_of: Any, transit: int, day: InTicks, *, timed: bool) -> Any:
    """A global span runs from the first departure to the last return. So durations have a dimension apart."""
    horizon = day.latest[0]
    model.AddDimension(transit, horizon * timed, min(horizon, day.max_duration), True, "duration")
    duration = model.GetDimensionOrDie("duration")
    duration.SetGlobalSpanCostCoefficient(_LONGEST)
    if timed:
        model.AddDimension(transit, horizon, horizon, False, "clock")
        clock = model.GetDimensionOrDie("clock")
        for stop in range(1, len(day.latest)):
            clock.CumulVar(index_of(stop)).SetRange(day.earliest[stop], day.latest[stop])
        for k in range(model.vehicles()):
            leaves, returns = clock.CumulVar(model.Start(k)), clock.CumulVar(model.End(k))
            model.solver().Add(duration.CumulVar(model.End(k)) >= returns - leaves)
            if day.max_duration < horizon:
                clock.SetSpanUpperBoundForVehicle(day.max_duration, k)
            model.AddVariableMaximizedByFinalizer(leaves)
            model.AddVariableMinimizedByFinalizer(returns)
    return duration
