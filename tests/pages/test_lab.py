"""The Experiments and Paper pages."""

import csv
import io
import re
import zipfile

import numpy as np

from mtsp.experiments.design import Design
from mtsp.experiments.execute import Experiment
from mtsp.experiments.folder import open_folder
from mtsp.experiments.paper.measure import stored
from mtsp.experiments.paper.parts import PARTS
from mtsp.experiments.paper.report import sheet_of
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


def test_stopped_early_it_downloads_as_a_folder_to_resume_and_opens_again(tmp_path):
    stops = "x,y\n" + "".join(f"{k * 37 % 101},{k * k % 103}\n" for k in range(60))
    tab = Tab("/experiments").upload("mine.csv", stops).set("Seeds", 100).set("Seconds a run", 0.05)
    assert "Run CSA on mine" in tab.text
    tab.press("Start").wait_until(lambda: tab.app.get("bidi_component")).press("Stop").wait_for("Stopped")
    done = int(re.search(r"Stopped: ([1-9]\d*) of 900 runs", tab.text)[1])

    zipfile.ZipFile(io.BytesIO(everything := tab.download("All results"))).extractall(out := tmp_path / "out")
    experiment = Experiment.read(Design.from_toml((out / "plan.toml").read_bytes(), ""), out)
    with open_folder(out, experiment.results):
        assert len(experiment.missing()) == 900 - done

    assert "or a zip of its folder" in tab.upload(out / "runs.csv", to="experiment-upload").alerts
    assert "Stopped" in tab.text
    assert f"Opened: {done} of 900 runs" in tab.upload("all.zip", everything, "experiment-upload").text


def test_algorithms_are_ranked_over_several_problems():
    tab = Tab("/experiments").set("Seeds", 1).set("Seconds a run", 0.05).set("Algorithms", ["csa", "tcx"])
    tab.set("Swap rate", ["0.3"]).set("More instances", ["ring60"])
    tab.press("Start").wait_for("Finished: 20 of 20 runs")
    assert "has the best mean rank over 2 problems" in tab.text
    assert len(tab.figure("profile")["data"]) == 10
    assert b"tcx & 10.00" in tab.download("table-ranks.tex")
    assert "0.3" in runs(tab)[9].values()


def test_the_paper_page_opens_on_stored_results_and_computes_a_table_again(shared):
    tab = Tab("/paper")
    for name in PARTS:
        assert sheet_of(stored(name)).findings[0] in tab.text_in(f"paper-{name}")
        assert f"Stored: mtsp reproduce {name}" in tab.text_in(f"paper-{name}")
    assert "About 3 s" in tab.set("Random starts", 2).text_in("paper-table1")
    tab.press("paper-start-table1").wait_for("Computed just now: mtsp reproduce table1 --seeds 2")
