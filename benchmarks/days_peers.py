"""PyVRP and OR-Tools, set up for the shortest longest duration under loads and windows, from one depot."""

import time
import warnings
from typing import Any, NamedTuple

import numpy as np

from mtsp import Problem
from mtsp.bounds.lower import lower_bound
from mtsp.model.distances import legs
from mtsp.support.arrays import Longs

Routes = list[list[int]]
_TICKS_A_UNIT = 1000
_NEVER = 10**10


class InTicks(NamedTuple):
    """Legs are rounded up, so that what is on time here is on time."""

    legs: Longs
    service: list[int]
    earliest: list[int]
    latest: list[int]
    loads: list[int]
    capacity: int
    salesmen: int


def in_ticks(problem: Problem) -> InTicks:
    def ticks(values: np.ndarray) -> Longs:
        return np.ceil(np.minimum(values * _TICKS_A_UNIT, _NEVER)).astype(np.int64)

    day, places = problem.day, np.arange(problem.size)
    latest = np.append(day.closes[0], day.latest[1:])
    service, earliest, closing = (
        ticks(values).tolist() for values in (problem.crew.service, day.earliest, latest)
    )
    loads = day.loads[:, 0].astype(int).tolist()
    table = ticks(legs(problem, places[:, None], places))
    return InTicks(table, service, earliest, closing, loads, int(day.capacity[0, 0]), problem.salesmen)


def pyvrp_routes(problem: Problem, seconds: float, seed: int, setup: str) -> Routes | None:
    """One search without a limit on durations, then searches from the best solution with ever lower ones.

    "bisecting" halves the gap to the last limit that failed. "descending" takes steps that shrink at each
    failure, and also counts waiting as a cost. A search ends early once it keeps its limit.
    """
    import pyvrp

    day, bisecting = in_ticks(problem), setup == "bisecting"
    clients = [
        pyvrp.Client(k, [day.loads[k]], [], day.service[k], day.earliest[k], day.latest[k])
        for k in range(1, problem.size)
    ]
    locations = [pyvrp.Location(x, y) for x, y in np.asarray(problem.coordinates).tolist()]
    fleet = pyvrp.VehicleType(
        day.salesmen, [day.capacity], tw_late=day.latest[0], unit_duration_cost=int(not bisecting)
    )
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [fleet], [day.legs], [day.legs])
    low, best, high, stride = int(lower_bound(problem) * _TICKS_A_UNIT), None, _NEVER, 0.3
    end = time.perf_counter() + seconds

    def search(limit: int, least: float, most: float) -> Any:
        limited, began = (
            data.replace(vehicle_types=[fleet.replace(shift_duration=limit)]),
            time.perf_counter(),
        )

        def stop(cost: float) -> bool:
            now = time.perf_counter()
            return now > min(end, began + most) or (cost < 2**62 and now > began + least)

        start = best and pyvrp.Solution(limited, [[stop - 1 for stop in route] for route in best])
        with warnings.catch_warnings(action="ignore"):
            return pyvrp.solve(limited, stop, seed, collect_stats=False, initial_solution=start).best

    while time.perf_counter() < end:
        limit = min(high - 1, (low + high) // 2 if bisecting else int(high - stride * (high - low)))
        found = search(limit, seconds / 100, seconds / 8) if best else search(_NEVER, seconds / 20, seconds)
        if found.is_feasible():
            best = [[one.idx + 1 for one in route if one.is_client()] for route in found.routes()]
            high = max(route.duration() for route in found.routes())
            low = min(low, high - 1)
        elif bisecting:
            low = limit if high - limit > high / 1000 else int(0.99 * high)
        else:
            stride /= 3
        seed += 1
    return best


def ortools_routes(problem: Problem, seconds: float, seed: int, setup: str) -> Routes | None:
    """Guided local search with a cost on the longest span. `setup` is its first solution's strategy.

    A global span runs from the first departure to the last return. So a second dimension holds each route's
    duration alone, starting at 0.
    """
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    day, timed = in_ticks(problem), problem.day.timed
    manager = pywrapcp.RoutingIndexManager(problem.size, day.salesmen, 0)
    model = pywrapcp.RoutingModel(manager)
    transit = model.RegisterTransitMatrix((day.legs + np.array(day.service)[:, None]).tolist())
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    model.AddDimension(model.RegisterUnaryTransitVector(day.loads), 0, day.capacity, True, "load")
    horizon = day.latest[0]
    model.AddDimension(transit, horizon * timed, horizon, True, "duration")
    duration = model.GetDimensionOrDie("duration")
    duration.SetGlobalSpanCostCoefficient(100)
    if timed:
        model.AddDimension(transit, horizon, horizon, False, "clock")
        clock = model.GetDimensionOrDie("clock")
        for stop in range(1, problem.size):
            clock.CumulVar(manager.NodeToIndex(stop)).SetRange(day.earliest[stop], day.latest[stop])
        for k in range(day.salesmen):
            leaves, returns = clock.CumulVar(model.Start(k)), clock.CumulVar(model.End(k))
            model.solver().Add(duration.CumulVar(model.End(k)) >= returns - leaves)
            model.AddVariableMaximizedByFinalizer(leaves)
            model.AddVariableMinimizedByFinalizer(returns)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = getattr(routing_enums_pb2.FirstSolutionStrategy, setup)
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(1000 * seconds))
    if (found := model.SolveWithParameters(search)) is None:
        return None
    routes: Routes = [[] for _ in range(day.salesmen)]
    for salesman, route in enumerate(routes):
        index = model.Start(salesman)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            route.append(manager.IndexToNode(index))
    return routes
