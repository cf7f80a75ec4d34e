"""vrp-cli, which can balance durations, or keep a limit on them. A tick is a second to it."""

import json
import os
from datetime import UTC, datetime
from typing import Any

from benchmarks.days_peers.common import NEVER, InTicks, Routes, in_ticks, restarted_under_limits
from mtsp import Problem
from mtsp.model.solution import Draft


def vrp_cli_routes(problem: Problem, seconds: float, setup: str) -> Routes | None:
    """`setup` is "bisecting" for several searches under ever lower limits, or "balancing" for one."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    import vrp_cli

    day, balancing = in_ticks(problem), setup == "balancing"
    table = day.legs.ravel().tolist()
    matrix = json.dumps({"profile": "legs", "travelTimes": table, "distances": table})
    balance = {"type": "balance-duration", "options": {"threshold": 0.01}}
    aims: list[list[Any]] = [[{"type": "maximize-value"}]] if day.prizes else []
    aims += [[{"type": "minimize-unassigned"}], [{"type": "maximize-tours"}]]
    aims += [[balance, {"type": "minimize-cost"}] if balancing else [{"type": "minimize-cost"}]]

    def solve(limit: int, time_limit: float) -> Routes:
        fleet = {"vehicles": _vehicles(problem, day, limit), "profiles": [{"name": "legs"}]}
        request = {"plan": {"jobs": _jobs(day)}, "fleet": fleet, "objectives": aims}
        quiet = {"logging": {"enabled": False}}
        settings = {"termination": {"maxTime": max(1, round(time_limit))}, "environment": quiet}
        routes: Routes = [[] for _ in range(problem.salesmen)]
        answer = vrp_cli.solve_pragmatic(json.dumps(request), [matrix], json.dumps(settings))
        for tour in json.loads(answer)["tours"]:
            visits = [stop["location"]["index"] for stop in tour["stops"] for _ in stop["activities"]]
            routes[int(tour["vehicleId"])] = visits[1:-1]
        return routes

    if not balancing:
        return restarted_under_limits(problem, seconds, solve)
    routes = solve(NEVER, seconds)
    return None if Draft(problem, routes).fault() else routes


def _moment(ticks: int) -> str:
    return datetime.fromtimestamp(ticks, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _jobs(day: InTicks) -> list[dict[str, Any]]:
    def task(stop: int, load: int) -> list[dict[str, Any]]:
        times = [[_moment(day.earliest[stop]), _moment(day.latest[stop])]]
        place = {"location": {"index": stop}, "duration": day.service[stop], "times": times}
        return [{"places": [place], "demand": [load]}]

    jobs: list[dict[str, Any]] = [
        {
            "id": str(giver),
            "pickups": task(giver, day.loads[giver]),
            "deliveries": task(taker, day.loads[giver]),
        }
        for giver, taker in day.pairs.items()
    ]
    for stop in day.singles:
        jobs.append({"id": str(stop), "deliveries": task(stop, day.loads[stop])})
        if barred := [str(kind) for kind, fleet in enumerate(day.fleets) if stop in fleet.barred]:
            jobs[-1]["skills"] = {"noneOf": barred}
        if day.prizes:
            jobs[-1]["value"] = day.prizes[stop]
    return jobs


def _vehicles(problem: Problem, day: InTicks, limit: int) -> list[dict[str, Any]]:
    depot = {"location": {"index": 0}}
    shift: dict[str, Any] = {
        "start": {"earliest": _moment(0), **depot},
        "end": {"latest": _moment(day.latest[0]), **depot},
    }
    if problem.reloads:
        trips = sum(day.loads) // int(problem.day.capacity.sum())
        shift["reloads"] = [{"duration": 0, **depot} for _ in range(2 + trips)]
    limit = min(limit, day.max_duration)
    return [
        {
            "typeId": str(kind),
            "vehicleIds": [str(k) for k in fleet.members],
            "profile": {"matrix": "legs"},
            "costs": {"fixed": 0, "distance": 0, "time": 1},
            "shifts": [shift],
            "capacity": [fleet.capacity],
            "skills": [str(kind)],
            "limits": {"maxDuration": limit} if limit < NEVER else None,
        }
        for kind, fleet in enumerate(day.fleets)
    ]
