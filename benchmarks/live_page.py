"""How often the Solve page redraws during a run, measured in Chromium: `python -m benchmarks.live_page`."""

import argparse
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, expect, sync_playwright

from mtsp.engine.compilation import KernelSet
from mtsp.engine.precompile import precompile
from tests.browser.driver import LAPTOP, PATIENCE_MS, SolvePage, launch, serving

WATCH = """seconds => new Promise((resolve) => {
  const [map, convergence] = ["routes", "convergence"].map(
    (name) => document.querySelector(`[data-chart=${name}]`).dataset
  );
  const counts = () => [map.draws, convergence.draws].map(Number);
  const before = counts();
  let freeze = 0;
  const noteTasks = (tasks) => (freeze = Math.max(freeze, ...tasks.getEntries().map((t) => t.duration)));
  new PerformanceObserver(noteTasks).observe({ type: "longtask" });
  const began = performance.now();
  const rates = () => counts().map((count, k) => (1000 * (count - before[k])) / (performance.now() - began));
  setTimeout(() => resolve({ rates: rates(), freeze }), 1000 * seconds);
})"""


def measure(page: Page, stops: int, algorithm: str, seconds: float, threads: int) -> str:
    solve = SolvePage(page)
    points = np.random.default_rng(1).integers(0, 10**6, (stops + 1, 2))
    solve.upload("uniform.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in points), until=f"{stops:,} stops")
    solve.set("Salesmen", 10)
    expect(solve.main).to_contain_text("10 salesmen")
    solve.choose_algorithm(algorithm)
    solve.set("Time limit in seconds", 10 * seconds)
    solve.set("Threads", threads, under="Advanced")
    solve.set_pace("full speed")
    solve.main.get_by_text("Time", exact=True).click()  # So that every frame has something new.
    solve.press("step", until="Paused")
    solve.routes.locator(".js-line").first.wait_for(state="attached")
    solve.press("run", until="Running")
    seen = page.evaluate(WATCH, seconds)
    began = time.perf_counter()
    solve.press("stop", until="Finished")
    stopping = time.perf_counter() - began
    rates = " | ".join(f"{rate:.1f}" for rate in seen["rates"])
    return f"| {stops:,} | {algorithm} | {rates} | {seen['freeze'] / 1000:.2f} | {stopping:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--csa", type=int, nargs="*", default=[200, 2000], help="numbers of stops")
    parser.add_argument("--hybrid", type=int, nargs="*", default=[2000, 10_000, 85_900])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2, help="of the solver")
    arguments = parser.parse_args()
    runs = [(stops, "CSA") for stops in arguments.csa] + [(stops, "Hybrid") for stops in arguments.hybrid]
    print("| Stops | Solver | Map | Convergence | Longest freeze, s | Stop takes, s |")
    print("|--:|---|--:|--:|--:|--:|")
    for name, tabulated in product(("csa", "hybrid"), (True, False)):  # Or the server would, beside the runs.
        precompile(KernelSet(name, tabulated)).ended.wait()
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, sync_playwright() as tools:
        browser = launch(tools)
        for stops, algorithm in runs:
            with browser.new_page(base_url=server.url, viewport=LAPTOP) as page:
                page.set_default_timeout(PATIENCE_MS)
                print(measure(page, stops, algorithm, arguments.seconds, arguments.threads), flush=True)


if __name__ == "__main__":
    main()
