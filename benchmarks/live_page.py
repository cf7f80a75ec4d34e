"""How often the Solve page redraws during a run, measured in Chromium: `python -m benchmarks.live_page`."""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from tests.browser.driver import LAPTOP, PATIENCE_MS, SolvePage, launch, serving

# The map is redrawn only when the routes change, so its rate is taken over its shorter waits.
WATCH = """seconds => new Promise((resolve) => {
  const times = { routes: [], convergence: [] };
  for (const [name, list] of Object.entries(times)) {
    const plot = document.querySelector(`[data-chart=${name}]`);
    const note = () => list.push(performance.now());
    new MutationObserver(note).observe(plot, { attributeFilter: ["data-draws"] });
  }
  let freeze = 0;
  const noteTasks = (tasks) => (freeze = Math.max(freeze, ...tasks.getEntries().map((t) => t.duration)));
  new PerformanceObserver(noteTasks).observe({ type: "longtask" });
  setTimeout(() => resolve({ ...times, freeze }), 1000 * seconds);
})"""


def measure(page: Page, stops: int, seconds: float, threads: int) -> str:
    solve = SolvePage(page)
    points = np.random.default_rng(1).integers(0, 10**6, (stops + 1, 2))
    solve.upload("uniform.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in points), until=f"{stops:,} stops")
    solve.set("Salesmen", 10)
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
    waits = np.diff(seen["routes"])
    map_rate = f"{1000 / np.quantile(waits, 0.25):.1f}" if len(waits) >= 3 else "routes hardly changed"
    page_rate = len(seen["convergence"]) / seconds
    return f"| {stops:,} | {page_rate:.1f} | {map_rate} | {seen['freeze'] / 1000:.2f} | {stopping:.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, nargs="+", default=[200, 2000, 10_000, 85_900])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int, default=2, help="of the solver")
    arguments = parser.parse_args()
    print(
        "| Stops | Frames a second | Maps a second, while routes change | Longest freeze, s | Stop takes, s |"
    )
    print("|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder, serving(Path(folder)) as server, sync_playwright() as tools:
        browser = launch(tools)
        for stops in arguments.stops:
            with browser.new_page(base_url=server.url, viewport=LAPTOP) as page:
                page.set_default_timeout(PATIENCE_MS)
                print(measure(page, stops, arguments.seconds, arguments.threads), flush=True)


if __name__ == "__main__":
    main()
