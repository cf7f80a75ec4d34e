"""PyVRP has no objective for the longest route, so it searches from its best plan under ever lower limits."""

import itertools
import time
import warnings
from typing import Any

import numpy as np

from benchmarks.days_peers.common import NEVER, TICKS_A_UNIT, InTicks, Routes, in_ticks, under_falling_limits
from mtsp import Problem

# By default, penalties start high and hardly move in a search of a second.
_NIMBLE = {"solutions_between_updates": 20, "penalty_decrease": 0.7, "max_penalty": 2000.0}


def pyvrp_routes(problem: Problem, seconds: float, setup: str) -> Routes | None:
    """`setup` is "bisecting", or "descending", which also counts waiting as a cost, or that and "nimble"."""
    import pyvrp

    day, seeds, is_nimble = in_ticks(problem), itertools.count(1), setup == "nimble"
    load_scale, waiting_cost = TICKS_A_UNIT if is_nimble or day.prizes else 1, int(setup != "bisecting")
    data = _data(problem, day._replace(prizes=[]), load_scale, waiting_cost)
    # A prize must outweigh a detour, but not the highest penalty for being a little late.
    prizes = [prize * TICKS_A_UNIT * (100 if is_nimble else 1000) for prize in day.prizes]
    hunting = _data(problem, day._replace(prizes=prizes), load_scale, 0) if prizes else data
    params = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(**_NIMBLE if is_nimble else {}))
    kinds = pyvrp.ActivityType
    places = {kinds.DEPOT: [0], kinds.CLIENT: day.singles, kinds.PICKUP: [*day.pairs]}
    places[kinds.DELIVERY] = [*day.pairs.values()]
    activity_at = {at: pyvrp.Activity(kind, k) for kind, own in places.items() for k, at in enumerate(own)}

    def solution_of(limited: Any, routes: Routes) -> Any:
        own = [(routes[k], kind) for kind, fleet in enumerate(day.fleets) for k in fleet.members if routes[k]]
        return pyvrp.Solution(
            limited, [pyvrp.Route(limited, [activity_at[at] for at in route], kind) for route, kind in own]
        )

    def search(limit: int, best: Routes | None, left: float) -> Routes | None:
        """It ends early once it keeps its limit. While there are prizes to win, it has no limit."""
        began, is_hunting = time.perf_counter(), day.prizes and sum(map(len, best or ())) < len(day.singles)
        limit = day.max_duration if is_hunting else min(limit, day.max_duration)
        limited = (hunting if is_hunting else data).replace(
            vehicle_types=[one.replace(shift_duration=limit) for one in data.vehicle_types()]
        )
        least, most = (seconds / 100, min(left, seconds / 8)) if best else (seconds / 20, left)
        least, most = (left, left) if is_hunting and best else (least, most)

        def stop(cost: float) -> bool:
            took = time.perf_counter() - began
            return took > most or (cost < 2**62 and took > least)

        start = best and solution_of(limited, best)
        with warnings.catch_warnings(action="ignore"):
            found = pyvrp.solve(limited, stop, next(seeds), False, params=params, initial_solution=start).best
        routes: Routes = [[] for _ in range(problem.salesmen)]
        free = [iter(fleet.members) for fleet in day.fleets]
        for route in found.routes():
            routes[next(free[route.vehicle_type()])] = [places[one.type][one.idx] for one in route][1:-1]
        return routes if found.is_feasible() else None

    return under_falling_limits(problem, seconds, search, setup == "bisecting")


def _data(problem: Problem, day: InTicks, load_scale: int, waiting_cost: int) -> Any:
    """As in PyVRP's own reader, a stop that a fleet may not serve is endlessly far for it."""
    import pyvrp

    def visit(stop: int) -> tuple[int, int, int]:
        return day.earliest[stop], day.latest[stop], day.service[stop]

    clients = [
        pyvrp.Client(
            stop,
            [load_scale * day.loads[stop]],
            [],
            day.service[stop],
            *visit(stop)[:2],
            prize=day.prizes[stop] if day.prizes else 0,
            required=not day.prizes,
        )
        for stop in day.singles
    ]
    shipments = [
        pyvrp.Shipment(giver, taker, *visit(giver), *visit(taker), [load_scale * day.loads[giver]])
        for giver, taker in day.pairs.items()
    ]
    fleets, tables = [], []
    for profile, fleet in enumerate(day.fleets):
        tables.append(day.legs.copy())
        tables[-1][:, fleet.barred] = NEVER
        np.fill_diagonal(tables[-1], 0)
        fleets.append(
            pyvrp.VehicleType(
                len(fleet.members),
                [load_scale * fleet.capacity],
                tw_late=day.latest[0],
                unit_duration_cost=waiting_cost,
                profile=profile,
                reload_depots=[0] if problem.reloads else [],
            )
        )
    locations = [pyvrp.Location(x, y) for x, y in np.asarray(problem.coordinates).tolist()]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], fleets, tables, tables, [], shipments)
