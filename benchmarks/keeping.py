"""What keeping plans costs: `python -m benchmarks.keeping`."""

import os
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import sync_playwright

from mtsp import Solution
from mtsp.engine.run import Run
from mtsp.experiments.machine import describe, this_machine
from mtsp.io.read.choices import NO_CHOICES
from mtsp.io.read.options import File
from mtsp.solvers.settings import Settings
from mtsp_dashboard.keeping.keeper import Keeper
from mtsp_dashboard.keeping.work import plan_of
from mtsp_dashboard.source.opened import Opened, ProblemSource
from tests.browser.driver import LAPTOP, launch, serving

_PAIRS, _RELOADS = 16, 5


def uniform(stops: int) -> Opened:
    points = np.random.default_rng(1).integers(100_000, size=(stops + 1, 2))
    text = "name,x,y\n" + "".join(f"Stop {k},{x},{y}\n" for k, (x, y) in enumerate(points))
    origin = ProblemSource(file=File(text.encode(), "uniform.csv"))
    reading = origin.read()
    return Opened.of(origin, reading, {**NO_CHOICES, "salesmen": 10})


def timed_run(opened: Opened, iterations: int, keeper: Keeper | None, page: str = "solve") -> float:
    run = Run(opened.problem, Settings(algorithm="hybrid", iterations=iterations))
    if keeper:
        keeper.work = lambda: plan_of(page, opened, run.latest and run.latest.solution, settings=())
        keeper.save()
        keeper.follow(lambda: run.stopped_because is None)
    began = time.perf_counter()
    for _ in run:
        pass
    return time.perf_counter() - began


def one_save(opened: Opened) -> float:
    keeper, seconds, rng = Keeper(""), [], np.random.default_rng(1)
    for _ in range(21):
        routes = Solution(opened.problem, np.array_split(rng.permutation(opened.problem.crew.stops), 10))
        keeper.work, began = partial(plan_of, "solve", opened, routes, settings=()), time.perf_counter()
        keeper.save()
        seconds.append(time.perf_counter() - began)
    return median(seconds)


def main() -> None:
    print(describe(this_machine()))
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MTSP_HOME"] = str(Path(folder, "home"))
        for stops in (200, 10_000):
            opened = uniform(stops)
            first = Run(opened.problem, Settings(algorithm="hybrid", time_limit=2.2))
            iterations = max(snapshot.iterations for snapshot in first if snapshot)
            ratios = []
            for pair in range(_PAIRS):
                keeper = Keeper("")
                order = (keeper, None) if pair % 2 else (None, keeper)
                times = {one: timed_run(opened, iterations, one) for one in order}
                ratios.append(times[keeper] / times[None])
            print(f"{stops:,} stops: one save of new routes takes {1000 * one_save(opened):.1f} ms.")
            print(
                f"{stops:,} stops: a run that is saved takes {median(ratios):.3f} of the time "
                f"({min(ratios):.3f} to {max(ratios):.3f})."
            )
        with serving(Path(folder)) as server, sync_playwright() as tools:
            tab = launch(tools).new_page(viewport=LAPTOP)
            for page, path, chart in (("solve", "", "routes"), ("plan", "plan", "plan-routes")):
                timed_run(opened, 1, keeper := Keeper(""), page)
                keeper.save()
                assert keeper.listing is not None
                seconds = []
                for _ in range(1 + _RELOADS):
                    began = time.perf_counter()
                    tab.goto(f"{server.url}/{path}?plan={keeper.listing.id}")
                    tab.locator(f"[data-chart={chart}][data-draws]").wait_for(timeout=120_000)
                    seconds.append(time.perf_counter() - began)
                print(
                    f"{page}: 10,000 stops are on the map {median(seconds[1:]):.2f} s after a reload, "
                    f"and {seconds[0]:.2f} s at first."
                )


if __name__ == "__main__":
    main()
