"""The Solve page while it runs, and while it is typed into."""

import json
import math
from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, unfold

POINTS = np.random.default_rng(5).integers(0, 1000, (151, 2)).tolist()
FILE = "x,y\n" + "".join(f"{x},{y}\n" for x, y in POINTS)
# Notes, on every animation frame, how the plot looks and whether it is the same element.
WATCH = """plot => {
  const seen = (window.seen = { shapes: new Set(), blank: 0, plot });
  const look = () => {
    if (!plot.isConnected || !plot.querySelector(".point")) seen.blank++;
    seen.shapes.add([...plot.querySelectorAll(".js-line")].map((line) => line.getAttribute("d")).join());
    requestAnimationFrame(look);
  };
  look();
}"""
X_RANGE = "plot => plot._fullLayout.xaxis.range"


def test_a_run_is_drawn_in_place_steered_saved_and_outlives_a_reload(page):
    solve = SolvePage(page)
    solve.upload("mine.csv", FILE, until="150 stops")
    solve.set("Time limit in seconds", 1000)
    solve.press("step", until="Paused")
    solve.wait_for_iteration(0)
    expect(solve.routes.locator(".js-line").first).to_be_attached()
    for chart in (solve.routes, solve.convergence):
        expect(chart).to_be_in_viewport(ratio=1)
    whole = solve.routes.evaluate(X_RANGE)
    solve.routes.hover()
    solve.routes.get_by_label("Zoom in").click()
    zoomed = solve.routes.evaluate(X_RANGE)
    assert np.ptp(zoomed) < 0.6 * np.ptp(whole)

    solve.routes.evaluate(WATCH)
    solve.press("run", until="Running")
    page.wait_for_function("seen.shapes.size >= 3")
    solve.press("pause", until="Paused")
    iteration = int(page.locator(".st-key-axes").inner_text().split()[1].replace(",", ""))
    solve.button("step").click()
    solve.wait_for_iteration(iteration + 1)
    solve.press("stop", until="You stopped the run.")
    assert solve.routes.evaluate("plot => [plot === seen.plot, seen.blank]") == [True, 0]
    assert solve.routes.evaluate(X_RANGE) == pytest.approx(zoomed)
    solve.routes.hover()
    solve.routes.get_by_label("Reset axes").click()
    assert solve.routes.evaluate(X_RANGE) == pytest.approx(whole)

    routes = json.loads(solve.download("json").read_text())["routes"]
    assert sorted(stop for route in routes for stop in route) == list(range(1, 151))
    lengths = [sum(math.dist(POINTS[a], POINTS[b]) for a, b in pairwise([0, *route, 0])) for route in routes]
    expect(solve.headline("Longest route")).to_have_text(f"{max(lengths):,.2f}")
    expect(solve.headline("Total")).to_have_text(f"{sum(lengths):,.2f}")
    for chart, kind, start in ((solve.routes, "SVG", b"<svg"), (solve.convergence, "PNG", b"\x89PNG")):
        chart.hover()
        with page.expect_download() as download:
            chart.get_by_label(f"Save as {kind}").click()
        assert download.value.path().read_bytes().startswith(start)

    solve.press("run", until="Running")
    page.reload()
    solve.press("stop", until="You stopped the run.")
    page.go_back()
    expect(solve.main).to_contain_text("clustered100")
    page.go_forward()
    expect(solve.main).to_contain_text("150 stops")
    for name, words in (("Paper", "The paper, computed again"), ("Solve", "150 stops")):
        page.get_by_role("link", name=name, exact=True).click()
        expect(solve.main).to_contain_text(words)
    page.wait_for_function("location.pathname === '/' && location.search")
    page.go_back()
    expect(solve.main).to_contain_text("The paper, computed again")


def test_typed_text_and_open_sections_outlast_captions_and_pages_and_a_race_fits_a_laptop(page):
    solve = SolvePage(page)
    unfold(solve.sidebar.get_by_text("Stop rule", exact=True))
    solve.choose_algorithm("Hybrid")
    expect(solve.sidebar.get_by_label("p", exact=True)).to_have_count(0)
    salesmen = solve.sidebar.get_by_label("Salesmen", exact=True)
    salesmen.fill("7")
    solve.upload("towns.csv", FILE, until="150 stops")
    salesmen.press("Enter")
    expect(solve.main).to_contain_text("7 salesmen")
    expect(solve.sidebar.get_by_label("Iteration limit", exact=True)).to_be_visible()

    solve.sidebar.get_by_text("Race against rivals").click()
    solve.set("Seconds each", 0.1)
    solve.press("run", until="Finished")
    for chart in (solve.routes, solve.chart("rival1-routes"), solve.convergence):
        expect(chart).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Experiments").click()
    expect(solve.routes).to_have_count(0)
    expect(salesmen).to_have_value("7")
