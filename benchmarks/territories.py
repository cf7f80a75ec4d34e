"""What compact districts give, and what they cost: `python -m benchmarks.territories`.

It needs the maps' folder under MTSP_DATA, and for `--peer` also `pip install vrp-cli`.
"""

import argparse
import json
import os
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import mtsp
from benchmarks.minmax_report import markdown_table
from benchmarks.roads import houses
from mtsp import Problem, Solution
from mtsp.experiments.machine import describe, this_machine
from mtsp.model.territories import overlap_of

_SIZES = ((100, 4), (300, 6), (1000, 10))
# vrp-cli takes whole seconds, so a route is scaled to about a day.
_PEER_LEG = 10_000
# With less time, or more stops, it often leaves stops unassigned.
_PEER_TIME, _MOST_STOPS_FOR_THE_PEER = 2, 100


def problems(seed: int, folder: Path) -> Iterator[tuple[str, Problem]]:
    for stops, salesmen in _SIZES:
        rng = np.random.default_rng([seed, stops])
        yield "Uniform", Problem.from_coordinates(rng.random((stops + 1, 2)), salesmen)
        points = rng.random((10, 2))[rng.integers(10, size=stops + 1)] + rng.normal(0, 0.05, (stops + 1, 2))
        yield "Clustered", Problem.from_coordinates(points, salesmen)
        table = houses(Path(os.environ["MTSP_DATA"], "osm"), stops + 1, seed, folder / "houses.csv")
        yield "Roads", mtsp.read(table, salesmen, roads="liechtenstein", service=3).replace(roads=None)


def by_peer(problem: Problem, seconds: float) -> Solution:
    import vrp_cli

    legs = mtsp.distance_matrix(problem)
    scale = _PEER_LEG / legs.max()
    base = {"location": {"index": problem.depot}}
    visit = {"duration": round(scale * problem.crew.service.max())}
    jobs = [
        {"id": str(stop), "services": [{"places": [{"location": {"index": stop}, **visit}]}]}
        for stop in problem.crew.stops.tolist()
    ]
    vehicles = {
        "typeId": "van",
        "vehicleIds": list(problem.crew.names),
        "profile": {"matrix": "legs"},
        "costs": {"fixed": 0, "distance": 0, "time": 1},
        "shifts": [
            {
                "start": {"earliest": "2000-01-01T00:00:00Z", **base},
                "end": {"latest": "2001-01-01T00:00:00Z", **base},
            }
        ],
        "capacity": [1],
    }
    compact = {"type": "compact-tour", "options": {"jobRadius": 3, "threshold": 2, "distance": 0.1}}
    balance = {"type": "balance-duration", "options": {"threshold": 0.03}}
    aims = [
        [{"type": "minimize-unassigned"}],
        [{"type": "maximize-tours"}],
        [balance, compact, {"type": "minimize-cost"}],
    ]
    request = {"plan": {"jobs": jobs}, "fleet": {"vehicles": [vehicles], "profiles": [{"name": "legs"}]}}
    whole = np.rint(scale * legs).astype(int).ravel().tolist()
    matrix = {"profile": "legs", "travelTimes": whole, "distances": whole}
    limits = {"termination": {"maxTime": round(seconds)}, "environment": {"logging": {"enabled": False}}}
    parts = request | {"objectives": aims}, matrix, limits
    answer = vrp_cli.solve_pragmatic(json.dumps(parts[0]), [json.dumps(parts[1])], json.dumps(parts[2]))
    routes = [
        [
            int(job["jobId"])
            for stop in tour["stops"]
            for job in stop["activities"]
            if job["type"] == "service"
        ]
        for tour in json.loads(answer)["tours"]
    ]
    return Solution(problem.replace(allow_idle=True), routes)


def measured(problem: Problem, options: argparse.Namespace) -> list[float]:
    """For each way to plan: the overlap, and how much longer than the free plan's the longest route is."""
    plans = [
        mtsp.solve(problem, time_limit=options.seconds, workers=1, compact=compact).solution
        for compact in (False, True)
    ]
    plans += [by_peer(problem, _PEER_TIME * options.seconds)] if options.peer else []
    return [one for plan in plans for one in (overlap_of(problem, plan.routes), plan.max / plans[0].max - 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=2, help="problems of each kind and size")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument("--peer", action="store_true", help="also vrp-cli, on the smallest problems")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        cases = [case for seed in range(1, options.seeds + 1) for case in problems(seed, Path(folder))]
    cases = [case for case in cases if not options.peer or case[1].size <= _MOST_STOPS_FOR_THE_PEER + 1]
    with ProcessPoolExecutor(options.jobs) as pool:
        figures = np.array(list(pool.map(measured, [one for _, one in cases], [options] * len(cases))))
    rows = []
    for kind in dict(cases):
        own = np.delete(figures[[name == kind for name, _ in cases]], 1, axis=1)
        rows.append([kind, *(f"{column.mean():.1%} ({column.max():.1%})" for column in own.T)])
    titles = ["Stops", "Free: overlap", "Compact: overlap", "Longer by", "vrp-cli: overlap", "Longer by"]
    print(describe(this_machine()), markdown_table(titles[: len(rows[0])], rows), sep="\n\n")


if __name__ == "__main__":
    main()
