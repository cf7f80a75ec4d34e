"""What is run for each part of the paper. Those that count iterations repeat exactly."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from mtsp.experiments.design import DEFAULT
from mtsp.experiments.machine import this_machine
from mtsp.experiments.pool import Job
from mtsp.experiments.single import run_once
from mtsp.io.datasets.table import TABLES, rows_of
from mtsp.io.sources import read
from mtsp.model.problem import Problem
from mtsp.solvers.csa.declaration import LOCAL_SEARCHES, MUTATIONS
from mtsp.solvers.csa.population import kept_count
from mtsp.solvers.csa.tour import search_setup
from mtsp.solvers.csa.trace import local_search, random_sequence
from mtsp.solvers.settings import Settings

TABLE_2_ITERATIONS, FIGURE_6_ITERATIONS = 300, 1000
SECONDS = 5
"""Of each timed run."""
TABLE_3_ALGORITHMS = ("tcx", "aco", "gga-ss", "iwo", "abc-fc", "abc-vc", "csa")
TABLE_4_ALGORITHMS = ("tcx", "abc-fc", "abc-vc", "iwo", "csa")
RESTART = 100
CLAIM_SEARCHES = 6000
"""Local searches a run, after the first population: 150 iterations with the paper's p and θ."""
THETAS = (0.04, 0.1, 0.2, 0.3, 0.5, 0.8)
# Those of Table 3 on which runs still differ; on the others, nearly all end at one value.
CLAIM_INSTANCES = (("mtsp100", 3), ("mtsp100", 5), ("mtsp150", 3), ("mtsp150", 5))
FIGURE_6 = (("mtsp150", 3), ("mtsp150", 5))
_STARTS_A_JOB = 100


class Task(NamedTuple):
    labels: dict[str, Any]
    job: Job
    settings: Settings = DEFAULT


@dataclass(frozen=True)
class Part:
    name: str
    title: str
    seeds: int
    tasks: Callable[[int], Iterator[Task]]
    """For so many seeds."""


def published(table: int) -> tuple[dict[str, str], ...]:
    return rows_of(TABLES / f"paper_table{table}.csv")


def search_from_random_starts(problem: Problem, search: str, seeds: range) -> dict[str, Any]:
    setup = search_setup(problem, Settings(algorithm="csa", local_search=search))
    local_search(problem, setup, random_sequence(problem, 0))  # Compiles.
    began = time.process_time()
    traces = [local_search(problem, setup, random_sequence(problem, seed)) for seed in seeds]
    sums = {"length": sum(trace.max for trace in traces), "checks": sum(trace.checks for trace in traces)}
    return {
        "starts": len(seeds),
        **sums,
        "cpu_seconds": round(time.process_time() - began, 3),
        "machine": this_machine(),
    }


def solve_briefly(problem: Problem, settings: Settings, extras: tuple[str, ...]) -> dict[str, Any]:
    outcome = run_once(problem, settings)
    last = outcome.history[-1]
    found = next(point for point in outcome.history if point.max <= last.max)
    first_seen = {point.max: round(point.seconds, 3) for point in reversed(outcome.history)}
    steps = [(seconds, round(longest, 4)) for longest, seconds in reversed(first_seen.items())]
    details = {"routes": outcome.routes, "steps": steps}
    return {
        "max": last.max,
        "iterations": last.iteration,
        "seconds": round(last.seconds, 3),
        "cpu_seconds": round(outcome.cpu_seconds, 3),
        "found_iteration": found.iteration,
        "found_seconds": round(found.seconds, 3),
        "lower_bound": outcome.lower_bound,
        **{name: details[name] for name in extras},
        "machine": outcome.machine,
    }


def _table1(starts: int) -> Iterator[Task]:
    for row in published(1):
        # The paper's lengths for att532 are those of plain rounded distances, not of TSPLIB's ATT.
        problem = read(row["instance"], 1, rounding="tsplib").replace(metric="euclidean")
        for search in LOCAL_SEARCHES:
            for first in range(1, starts + 1, _STARTS_A_JOB):
                seeds = range(first, min(first + _STARTS_A_JOB, starts + 1))
                job = Job(search_from_random_starts, problem, (search, seeds))
                yield Task({"instance": row["instance"], "variant": search, "seed": first}, job)


def _runs(
    rows: list[tuple[str, int]] | tuple[tuple[str, int], ...],
    variants: dict[str, dict[str, Any]],
    *,
    rounding: Any = "none",
    extras: tuple[str, ...] = (),
) -> Callable[[int], Iterator[Task]]:
    def tasks(seeds: int) -> Iterator[Task]:
        problem_of = cache(lambda instance, salesmen: read(instance, salesmen, rounding=rounding))
        for seed in range(1, seeds + 1):
            for instance, salesmen in rows:
                for variant, fields in variants.items():
                    settings = Settings(**{"algorithm": "csa", "seed": seed, **fields})
                    labels = {"instance": instance, "salesmen": salesmen, "variant": variant, "seed": seed}
                    kept = extras if settings.algorithm == "csa" else ()
                    yield Task(
                        labels, Job(solve_briefly, problem_of(instance, salesmen), (settings, kept)), settings
                    )

    return tasks


def rows_to_run(table: int) -> list[tuple[str, int]]:
    """The paper's sgb128 is our sgb128-paper."""
    names = {"sgb128": "sgb128-paper"}
    return [(names.get(row["instance"], row["instance"]), int(row["salesmen"])) for row in published(table)]


def _equal_work(theta: float = DEFAULT.theta, **fields: Any) -> dict[str, Any]:
    children = DEFAULT.population - kept_count(DEFAULT.population, theta)
    return {"theta": theta, "iterations": round(CLAIM_SEARCHES / children), **fields}


def _equal_time(algorithms: tuple[str, ...]) -> dict[str, dict[str, Any]]:
    return {name: {"algorithm": name, "time_limit": SECONDS} for name in algorithms}


_RESTART = _runs(
    FIGURE_6, {"never": {"time_limit": SECONDS}, "restart": {"time_limit": SECONDS, "restart": RESTART}}
)
_TABLE_2 = _runs(rows_to_run(2), {"csa": {"iterations": TABLE_2_ITERATIONS}}, rounding="tsplib")
_TABLE_3 = _runs(rows_to_run(3), _equal_time(TABLE_3_ALGORITHMS), extras=("routes",))
_TABLE_4 = _runs(
    [*rows_to_run(4), *(("sgb128", salesmen) for _, salesmen in rows_to_run(4))],
    _equal_time(TABLE_4_ALGORITHMS),
    extras=("routes",),
)
_FIGURE_6 = _runs(FIGURE_6, {"csa": {"iterations": FIGURE_6_ITERATIONS}}, extras=("routes",))
_THETA = _runs(CLAIM_INSTANCES, {f"θ = {theta}": _equal_work(theta) for theta in THETAS})
_MUTATION = _runs(
    CLAIM_INSTANCES, {kind: _equal_work(mutation=kind) for kind in MUTATIONS}, extras=("steps",)
)

PARTS = {
    part.name: part
    for part in (
        Part("table1", "Table 1: reverse/move against 2-opt", 800, _table1),
        Part("table2", "Table 2: CSA's best, and how soon", 3, _TABLE_2),
        Part("table3", "Table 3: against other algorithms", 10, _TABLE_3),
        Part("table4", "Table 4: sgb128", 10, _TABLE_4),
        Part("figure6", "Figure 6: the best routes of mtsp150", 5, _FIGURE_6),
        Part("theta", "Is θ = 0.2 a good choice?", 20, _THETA),
        Part("mutation", "Is one reversed segment the best mutation?", 20, _MUTATION),
        Part("restart", "Does a restart on stagnation help?", 20, _RESTART),
    )
}
