"""The Solve page's runs."""

import json
import math
import re
from itertools import pairwise

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.driver import SolvePage, unfold

POINTS = np.random.default_rng(5).integers(0, 1000, (151, 2)).tolist()
FILE = "x,y\n" + "".join(f"{x},{y}\n" for x, y in POINTS)
# Notes, on every animation frame, how the plot looks and whether it is the same element.
WATCH = """plot => {
  const seen = (window.seen = { shapes: new Set(), trials: new Set(), blank: 0, plot });
  const look = () => {
    if (!plot.isConnected || !plot.querySelector(".point")) seen.blank++;
    seen.shapes.add([...plot.querySelectorAll(".js-line")].map((line) => line.getAttribute("d")).join());
    requestAnimationFrame(look);
  };
  setInterval(() => seen.trials.add(plot.querySelector(".sketch")?.toDataURL()), 400);
  look();
}"""
X_RANGE = "plot => plot._fullLayout.xaxis.range"


def test_upload_run_pause_step_stop_download_and_measure(page):
    solve = SolvePage(page)
    solve.upload("mine.csv", FILE, until="150 stops")
    solve.set("Time limit in seconds", 1000)
    solve.press("step", until="Paused")
    solve.wait_for_iteration(0)
    expect(solve.routes.locator(".js-line").first).to_be_attached()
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


def test_bad_input_gets_a_plain_message_and_loses_nothing(page):
    solve = SolvePage(page)
    solve.set("Iteration limit", 1)
    solve.press("run", until="The iteration limit was reached.")
    longest = solve.headline("Longest route").inner_text()

    solve.set("θ", 1.5)
    expect(page.get_by_role("alert").filter(has_text="at most 1, not 1.5")).to_be_visible()
    expect(solve.button("run")).to_be_disabled()
    solve.set("θ", 0.5)
    solve.upload("cut.tsp", "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", "cut.tsp")
    expect(solve.sidebar.get_by_role("alert").filter(has_text="DIMENSION")).to_be_visible()
    solve.set("Salesmen", 5000)
    expect(solve.sidebar).to_contain_text("cannot each get one")
    expect(solve.headline("Longest route")).to_have_text(longest)

    solve.button("run").click()
    expect(solve.convergence.locator(".legend")).to_contain_text("2: CSA p=50 θ=0.5")
    expect(solve.convergence.locator(".legend")).to_contain_text("1: CSA p=50 θ=0.2")


def test_captions_that_go_leave_typed_text_and_open_sections_alone(page):
    solve = SolvePage(page)
    unfold(solve.sidebar.get_by_text("Stop rule", exact=True))
    solve.choose_algorithm("Hybrid")
    expect(solve.sidebar.get_by_label("p", exact=True)).to_have_count(0)
    expect(solve.sidebar).not_to_contain_text("Auto picks")
    salesmen = solve.sidebar.get_by_label("Salesmen", exact=True)
    salesmen.fill("7")
    solve.upload("towns.csv", FILE, until="150 stops")
    salesmen.press("Enter")
    expect(solve.main).to_contain_text("7 salesmen")
    expect(solve.sidebar.get_by_label("Iteration limit", exact=True)).to_be_visible()
    page.get_by_role("link", name="Experiments").click()
    expect(solve.routes).to_have_count(0)
    expect(salesmen).to_have_value("7")


def test_runs_outlive_widgets_and_pages_but_not_their_tabs(new_page, server):
    tabs = one, other = SolvePage(new_page()), SolvePage(new_page())
    for tab in tabs:
        tab.set("Time limit in seconds", 1000)
        tab.press("run", until="Running")
    one.set("Salesmen", 7)
    expect(one.main).to_contain_text("This run goes on with the problem as it was")
    one.page.get_by_role("link", name="Operators").click()
    expect(one.routes).to_have_count(0)
    one.page.get_by_role("link", name="Solve").click()
    one.wait_for("Running")
    one.press("stop", until="You stopped the run.")
    expect(one.sidebar.get_by_label("Time limit in seconds", exact=True)).to_have_value("1000")
    one.main.get_by_role("button", name="Show the changed problem").click()
    expect(one.main).to_contain_text("7 salesmen")

    other.wait_for("Running")
    process = psutil.Process(server.pid)
    assert any(process.cpu_percent(0.5) > 5 for _ in range(120))
    other.page.close()
    assert any(process.cpu_percent(0.5) < 5 for _ in range(120))


def test_a_race_draws_two_maps_and_one_chart_and_its_winner_can_be_improved(page):
    solve = SolvePage(page)
    solve.set("Iteration limit", 0)
    solve.set("p", 1)
    solve.sidebar.get_by_text("Race against rivals").click()
    solve.sidebar.get_by_text("Equal iterations").click()
    solve.set("Iterations each", 0)
    solve.choose_algorithm("CSA", entrant=1)
    expect(page.locator(".st-key-rival1").get_by_label("p", exact=True)).to_be_enabled()
    solve.press("run", until="Run 2 wins")
    for chart in (solve.routes, solve.chart("rival1-routes"), solve.convergence):
        expect(chart).to_be_in_viewport(ratio=1)
    expect(page.locator(".st-key-standings td:first-child")).to_contain_text(["2: CSA p=50 ", "1: CSA p=1 "])
    won = solve.longest()

    solve.sidebar.get_by_text("Race against rivals").click()
    solve.press("improve", until="The iteration limit was reached.")
    expect(solve.convergence.locator(".legend")).to_contain_text("3: CSA p=1 θ=0.2 seed 2, continued")
    assert solve.longest() <= won


def test_auto_picks_hybrid_for_many_stops_which_runs_live_and_races_csa(page):
    solve = SolvePage(page)
    expect(solve.sidebar).to_contain_text("Auto picks CSA")
    solve.pick("uniform1000")
    expect(solve.sidebar).to_contain_text(re.compile(r"Auto picks Hybrid. Above \d+ stops"))
    solve.set("Iteration limit", 10**6)
    solve.press("step", until="Paused")
    expect(solve.routes.locator(".js-line").first).to_be_attached()
    first = solve.longest()
    solve.routes.evaluate(WATCH)
    solve.press("run", until="Running")
    page.wait_for_function("seen.shapes.size >= 3 && seen.trials.size >= 3")
    solve.press("stop", until="You stopped the run.")
    assert solve.routes.evaluate("plot => [plot === seen.plot, seen.blank]") == [True, 0]
    expect(solve.routes.locator(".sketch")).to_have_count(0)
    stopped = solve.longest()
    assert stopped < first

    solve.set("Iteration limit", 2)
    solve.press("improve", until="The iteration limit was reached.")
    expect(solve.convergence.locator(".legend")).to_contain_text("2: Hybrid seed 2, continued")
    assert solve.longest() <= stopped

    solve.sidebar.get_by_text("Race against rivals").click()
    solve.sidebar.get_by_text("Equal iterations").click()
    solve.set("Iterations each", 2)
    rival_p = page.locator(".st-key-rival1").get_by_label("p", exact=True)
    rival_p.fill("2")
    rival_p.press("Enter")
    solve.press("run", until="Run 3 wins")
    expect(page.locator(".st-key-standings td:first-child")).to_contain_text(["3: Hybrid", "4: CSA p=2"])
    expect(solve.chart("rival1-routes").locator(".js-line")).to_have_count(10)


def test_the_papers_line_up_races_in_one_click(page):
    solve, standings = SolvePage(page), page.locator(".st-key-standings tbody tr")
    solve.pick("uniform50")
    solve.sidebar.get_by_text("Race against rivals").click()
    solve.sidebar.get_by_role("button", name="The paper's line-up").click()
    expect(solve.sidebar).to_contain_text("Against ABC(VC)")
    solve.set("Seconds each", 0.3)
    solve.press("run", until="Finished")
    expect(standings).to_have_count(7)
    rows = [row.locator("td").all_inner_texts() for row in standings.all()]
    assert {row[0].split()[1] for row in rows} == {"CSA", "TCX", "ACO", "GGA-SS", "IWO", "ABC(FC)", "ABC(VC)"}
    lengths = [float(row[1].replace(",", "")) for row in rows]
    assert lengths == sorted(lengths)
    assert all(float(row[-1]) >= 0.3 for row in rows)
    expect(solve.convergence.locator(".scatterlayer .trace")).to_have_count(7)
    for k in range(1, 7):
        expect(solve.chart(f"rival{k}-routes").locator(".js-line")).to_have_count(3)
    assert json.loads(solve.download("json").read_text())["max"] == pytest.approx(lengths[0], abs=0.005)

    solve.sidebar.get_by_role("button", name="Add a rival").click()
    expect(solve.sidebar).to_contain_text("Against Hybrid")
    expect(solve.sidebar.get_by_role("button", name="Add a rival")).to_have_count(0)
