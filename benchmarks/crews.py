"""Hybrid against OR-Tools under crew rules: `python -m benchmarks.crews`. Needs `pip install ortools`."""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from importlib.util import find_spec

import numpy as np

import mtsp
from benchmarks import ortools_peer
from mtsp import Problem, Salesman, Solution
from mtsp.bounds.lower import lower_bound
from mtsp.experiments.machine import describe, this_machine
from mtsp.model.distances import legs
from mtsp.support.cores import available_cores

SIZES = (200, 1000)
MIXTURES = {
    "round": "speed, service, cap",
    "open": "open routes, service, assignments",
    "team": "team, service, assignments",
    "one-way": "one-way matrix with gaps, team, open routes, service, cap, assignments",
}


def generate(mixture: str, stops: int) -> Problem:
    """A town of about 30 km, with half of its stops in clusters."""
    rng = np.random.default_rng([stops, list(MIXTURES).index(mixture)])
    salesmen, bases = round(math.sqrt(stops) / 2), 4 if mixture in ("team", "one-way") else 1
    size = stops + bases
    clustered = rng.uniform(0.1, 0.9, (8, 2))[rng.integers(8, size=size)] + rng.normal(0, 0.03, (size, 2))
    spots = np.where(rng.random((size, 1)) < 0.5, clustered, rng.random((size, 2)))
    town = Problem.from_coordinates(spots * (0.27, 0.4) + (48, 11.4), salesmen, geographic=True, speed=30)
    speeds = rng.choice([20, 30, 45], salesmen).tolist()
    team = [Salesman(f"Van {k + 1}", k % bases, int(rng.integers(bases)), speeds[k]) for k in range(salesmen)]
    cap = math.ceil(1.1 * stops / salesmen)
    fixed = {
        int(stop): int(rng.integers(salesmen)) for stop in rng.choice(range(bases, size), salesmen, False)
    }
    town = town.replace(service=rng.integers(1, 6, size), allow_idle=True)
    if mixture == "round":
        return town.replace(max_stops=cap)
    if mixture == "open":
        return town.replace(open_routes=True, assigned=fixed)
    if mixture == "team":
        return town.replace(team=team, assigned=fixed)
    roads = legs(town, np.arange(size)[:, None], np.arange(size)) * rng.uniform(1.1, 1.5, (size, size))
    roads[rng.random((size, size)) < 0.02] = np.inf
    rules = {"team": team, "open_routes": True, "max_stops": cap, "assigned": fixed}
    # Without the globe's formula, a speed of 30 km/h is 0.5 km a minute.
    return town.replace(metric="matrix", matrix=roads * 60, unit="", **rules)


def longest_route(mixture: str, stops: int, solver: str, seconds: float, seed: int) -> float:
    """Measured here from the routes, which are checked against every rule."""
    problem = generate(mixture, stops)
    if solver == "hybrid":
        return mtsp.solve(problem, algorithm="hybrid", time_limit=seconds, workers=1, seed=seed).solution.max
    routes = ortools_peer.solve(problem, ortools_peer.SETUPS[solver], seconds)
    return math.inf if routes is None else Solution(problem, routes).max


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=1, help="of hybrid")
    parser.add_argument("--setups", nargs="+", choices=ortools_peer.SETUPS, default=list(ortools_peer.SETUPS))
    parser.add_argument("--jobs", type=int, default=min(2, available_cores()), help="runs at a time")
    options = parser.parse_args()
    if find_spec("ortools") is None:
        parser.error("OR-Tools is not installed: pip install ortools")
    print(f"The longest route in minutes after {options.seconds:g} s, with OR-Tools {version('ortools')}.")
    print(f"{describe(this_machine())}.\n")
    print("| Stops | m | Rules | Lower bound | Hybrid | OR-Tools | Its best set-up | Hybrid is shorter by |")
    print("|---" * 8 + "|")
    with ProcessPoolExecutor(options.jobs) as pool:
        runs = {
            (mixture, stops): {
                solver: pool.submit(longest_route, mixture, stops, solver, options.seconds, options.seed)
                for solver in ("hybrid", *options.setups)
            }
            for stops in SIZES
            for mixture in MIXTURES
        }
        losses = 0
        for (mixture, stops), futures in runs.items():
            found = {solver: future.result() for solver, future in futures.items()}
            problem, ours = generate(mixture, stops), found.pop("hybrid")
            theirs, setup = min((longest, setup) for setup, longest in found.items())
            losses += ours > theirs
            print(
                f"| {stops:,} | {problem.salesmen} | {MIXTURES[mixture]} | {lower_bound(problem):.1f} | "
                f"{ours:.1f} | {theirs:.1f} | {setup} | {1 - ours / theirs:.1%} |",
                flush=True,
            )
    if losses:
        raise SystemExit(f"Hybrid's longest route is longer on {losses} of {len(runs)} problems.")


if __name__ == "__main__":
    main()
