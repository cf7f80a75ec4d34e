"""What keeping plans costs: `python -m benchmarks.keeping`."""

import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import sync_playwright

from mtsp.documents import opening
from mtsp.documents.binder import Binder
from mtsp.documents.document import Document, Version
from mtsp.documents.entrants import set_settings
from mtsp.documents.history import advance
from mtsp.documents.jobs.search import solve
from mtsp.engine.run import Run
from mtsp.experiments.machine import describe, this_machine
from mtsp.io.plans.store import new_id, recent
from mtsp.io.read.options import File
from mtsp.solvers.settings import Settings
from tests.browser.driver import LAPTOP, launch, serving

_PAIRS, _RELOADS = 16, 5


def uniform(stops: int) -> Document:
    points = np.random.default_rng(1).integers(100_000, size=(stops + 1, 2))
    text = "name,x,y\n" + "".join(f"Stop {k},{x},{y}\n" for k, (x, y) in enumerate(points))
    document = opening.open_file(Document("solve"), File(text.encode(), "uniform.csv"))
    return opening.choose(document, salesmen=10)


def timed_run(document: Document, iterations: int, *, is_kept: bool) -> float:
    binder = Binder(
        set_settings(replace(document, id=new_id()), algorithm="hybrid", iterations=iterations), ""
    )
    binder.watchers["benchmark"], began = lambda: True, time.perf_counter()
    if is_kept:
        solve(binder, "full")
        binder.job.workers[0].wait_until_quiet(3600)
    else:
        for _ in Run(document.problem, Settings(algorithm="hybrid", iterations=iterations)):
            pass
    return time.perf_counter() - began


def one_save(document: Document) -> float:
    binder, seconds, rng = Binder(document, ""), [], np.random.default_rng(1)
    for _ in range(21):
        routes = np.array_split(rng.permutation(document.problem.crew.stops), 10)
        version = Version(document.now.source, tuple(tuple(route.tolist()) for route in routes))
        began = time.perf_counter()
        binder.apply(advance, version)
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
                order = (True, False) if pair % 2 else (False, True)
                times = {is_kept: timed_run(opened, iterations, is_kept=is_kept) for is_kept in order}
                ratios.append(times[True] / times[False])
            print(f"{stops:,} stops: one save of new routes takes {1000 * one_save(opened):.1f} ms.")
            print(
                f"{stops:,} stops: a run that is saved takes {median(ratios):.3f} of the time "
                f"({min(ratios):.3f} to {max(ratios):.3f})."
            )
        with serving(Path(folder)) as server, sync_playwright() as tools:
            tab = launch(tools).new_page(viewport=LAPTOP)
            for page, path, chart in (("solve", "", "routes"), ("plan", "plan", "plan-routes")):
                timed_run(opened, 1, is_kept=True)
                seconds = []
                for _ in range(1 + _RELOADS):
                    began = time.perf_counter()
                    tab.goto(f"{server.url}/{path}?plan={recent('')[0].id}")
                    tab.locator(f"[data-chart={chart}][data-draws]").wait_for(timeout=120_000)
                    seconds.append(time.perf_counter() - began)
                print(
                    f"{page}: 10,000 stops are on the map {median(seconds[1:]):.2f} s after a reload, "
                    f"and {seconds[0]:.2f} s at first."
                )


if __name__ == "__main__":
    main()
