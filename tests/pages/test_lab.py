"""The Experiments and Paper pages."""

import csv
import re
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from mtsp.documents import binder
from mtsp.experiments.paper.measure import stored
from mtsp.experiments.paper.parts import PARTS
from mtsp.experiments.paper.report import sheet_of
from mtsp.io.plans import store
from tests.pages.tab import Tab


def runs(tab):
    return list(csv.DictReader(tab.download("runs.csv").decode().splitlines()))


def test_a_small_grid_is_run_and_its_winner_applied():
    tab = Tab("/experiments").set("Seeds", 1).set("Seconds a run", 0.05)
    tab.press("Start").wait_for("Finished: 9 of 9 runs")
    grid = {(p, theta) for p in ("10", "20", "50") for theta in ("0.1", "0.2", "0.3")}
    assert {(row["population"], row["theta"]) for row in runs(tab)} == grid
    heat = tab.figure("heat-map")["data"][0]
    p, theta = re.search(r"p\\?=(\d+) θ\\?=([\d.\\]+)", tab.widget("Solve with").label).groups()
    theta = theta.replace("\\", "")
    mean = heat["z"][heat["y"].index(f"p={p}")][heat["x"].index(f"θ={theta}")]
    assert mean <= np.min(heat["z"]) * (1 + 1e-11)
    tab.press("Solve with")
    assert (tab.page, tab.widget("p").value, tab.widget("θ").value) == ("solve", int(p), float(theta))


def again(tab):
    """As a restarted server has it: from the store."""
    binder._open.clear()
    return Tab(tab.address)


def test_the_address_has_the_form_and_the_sidebar_before_anything_is_run():
    tab = Tab("/experiments").pick("Instance", "ring60")
    assert "Solve ring60" in again(tab).text
    assert "Solve ring60 with m = 7" in again(tab.set("Salesmen", 7)).text
    assert "experiments" not in {one.page for one in store.recent("")}
    other = again(tab.set("Seeds", 3).set("Range of p", (5, 20)).pick("Instance", "uniform50"))
    assert (other.widget("Seeds").value, other.widget("Range of p").value) == (3, (5, 20))
    assert "Solve uniform50" in other.text
    elsewhere = other.address.replace("experiments", "paper")
    assert "belongs to the page Experiments" in Tab(elsewhere).alerts


def test_an_experiment_outlives_its_tab_is_continued_and_stays_when_the_next_is_started():
    stops = "x,y\n" + "".join(f"{k * 37 % 101},{k * k % 103}\n" for k in range(60))
    first = Tab("/experiments").upload("mine.csv", stops).set("Seeds", 100).set("Seconds a run", 0.05)
    tab = Tab(first.press("Start").address)
    tab.wait_until(lambda: tab.app.get("bidi_component")).press("Stop").wait_for("Stopped")
    ending = re.search(r"Stopped: [1-9]\d* of 900 runs", tab.text)[0]
    assert re.search(
        "Solve mine with m = 2\n.*Results: csa on mine.csv, m = 1", tab.set("Salesmen", 2).text, re.S
    )
    tab = again(tab.set("Compare after", "30% of the time"))
    assert (ending in tab.text, "Solve mine" in tab.text) == (True, True)
    assert tab.widget("Compare after").value == "30% of the time"

    address, everything = tab.address, tab.download("All results")
    assert "or a zip of its folder" in tab.upload("runs.csv", "a,b", "experiment-upload").alerts
    assert tab.upload("all.zip", everything, "experiment-upload").address != address
    assert ending in tab.text
    assert tab.press("Do the rest").app.get("progress")
    tab.press("Stop").wait_for("Stopped").set("Seeds", 1).press("Start").press("Stop").wait_for("of 9 runs")
    tab.press("Earlier experiments").press(f"open-{dict(parse_qsl(urlsplit(address).query))['plan']}")
    assert (tab.address, ending in tab.text, tab.widget("Seeds").value) == (address, True, 100)


def test_algorithms_are_ranked_over_several_problems():
    tab = Tab("/experiments").set("Seeds", 1).set("Seconds a run", 0.05).set("Algorithms", ["csa", "tcx"])
    tab.set("Salesmen", 4).set("Swap rate", ["0.3"]).set("More instances", ["ring60"])
    tab.press("Start").wait_for("Finished: 20 of 20 runs")
    assert "has the best mean rank over 2 problems" in tab.text
    assert len(tab.figure("profile")["data"]) == 10
    assert b"tcx & 10.00" in tab.download("table-ranks.tex")
    assert "0.3" in runs(tab)[9].values()
    lines = {line["name"]: line["line"]["color"] for line in tab.figure("profile")["data"]}
    boxes = {box["name"]: box["marker"]["color"] for box in tab.figure("box-plots")["data"]}
    assert lines["tcx"] == boxes["tcx"] != lines["csa p=10 θ=0.1"] == boxes["csa p=10 θ=0.1"]

    tab.set("Compare after", "10% of the time")
    charted = tab.figure("heat-map")["data"][0]["z"][-1][-1]
    tabled = list(csv.DictReader(tab.download("table-summary.csv").decode().splitlines()))[9]["Mean"]
    assert charted == float(runs(tab)[9]["compared_max"]) == pytest.approx(float(tabled))

    tab.set("Results for", "ring60, m = 4").press("Solve with")
    assert (tab.page, tab.source.origin.name, tab.problem.salesmen) == ("solve", "ring60", 4)


def test_the_paper_page_opens_on_stored_results_and_computes_a_table_again(shared):
    tab = Tab("/paper")
    for name in PARTS:
        assert sheet_of(stored(name)).findings[0] in tab.text_in(f"paper-{name}")
        assert f"Stored: mtsp reproduce {name}" in tab.text_in(f"paper-{name}")
    assert "About 3 s" in tab.set("Random starts", 2).text_in("paper-table1")
    tab.press("paper-start-table1").press("Stop").wait_for("of 12 done")
    tab = again(tab).press("Do the rest").wait_for("Computed here: mtsp reproduce table1 --seeds 2")
    assert "Tinted figures are ours" in tab.text_in("paper-table1")
    assert "Computed here" in again(tab).text
    assert "Computed here" not in again(tab.set("Results", "Stored")).text
