"""The stored results are true, current, and reproduce the paper."""

import csv
import json
import runpy
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

import mtsp
from mtsp.experiments.export import as_csv
from mtsp.experiments.paper.measure import stored
from mtsp.experiments.paper.parts import PARTS, published
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.paper.sheet import best_run, grouped

DOCS = Path(__file__).parents[2] / "docs"


def test_table_1_is_within_5_percent_and_reverse_move_wins():
    groups = grouped(stored("table1"), "instance", "variant")
    for paper in published(1):
        means = []
        for search, column in (("reverse-move", "length_reverse_move"), ("2-opt", "length_2opt")):
            runs = groups[paper["instance"], search]
            assert sum(run["starts"] for run in runs) == 800
            means.append(sum(run["length"] for run in runs) / 800)
            assert means[-1] == pytest.approx(int(paper[column]), rel=0.05)
        assert means[0] < means[1]


def test_table_3s_best_of_ten_is_within_half_a_percent_by_an_independent_measure(shared):
    checker = runpy.run_path(str(shared / "tools/check_solution.py"))
    groups = grouped(stored("table3"), "instance", "salesmen", "variant")
    for paper in published(3):
        runs = groups[paper["instance"], int(paper["salesmen"]), "csa"]
        file = shared / f"data/minmax/instances/{paper['instance']}_3.txt"
        metric, points, _ = checker["read_instance"](file)
        routes = best_run(runs)["routes"]
        assert (len(runs), sum(map(bool, routes))) == (10, int(paper["salesmen"]))
        assert sorted(stop for route in routes for stop in route) == list(range(1, len(points)))
        longest = max(
            sum(checker["distance"](metric, points[a], points[b]) for a, b in pairwise([0, *route, 0]))
            for route in routes
        )
        assert longest == pytest.approx(best_run(runs)["max"])
        assert longest <= 1.005 * int(paper["CSA"])


def test_every_run_of_table_4_equals_or_beats_the_paper(shared):
    theirs = {int(paper["salesmen"]): int(paper["CSA"]) for paper in published(4)}
    runs = grouped(stored("table4"), "variant")["csa",]
    assert len(runs) == 60
    for run in runs:
        longest = mtsp.Solution(mtsp.read(run["instance"], run["salesmen"]), run["routes"]).max
        assert longest == run["max"] <= (5380 if run["instance"] == "sgb128" else theirs[run["salesmen"]])


@pytest.mark.parametrize(("name", "position"), [("table2", 3), ("theta", 8), ("mutation", 9)])
def test_the_stored_runs_are_those_of_todays_solver(shared, name, position):
    """If not, compute them again as docs/paper.md says."""
    labels, (function, problem, arguments), _ = list(PARTS[name].tasks(1))[position]
    fresh, kept = labels | function(problem, *arguments), stored(name).runs[position]
    for key in (*labels, "max", "iterations", "found_iteration"):
        assert fresh[key] == pytest.approx(kept[key])


@pytest.mark.parametrize(
    ("shift", "gist"),
    [(0.9, "The claim holds"), (1.1, "The claim does not hold here.")],
)
def test_the_verdict_follows_the_runs(shift, gist):
    measurement = stored("theta")
    runs = [
        run | {"max": run["max"] * (shift if run["variant"] == "θ = 0.2" else 1)} for run in measurement.runs
    ]
    assert sheet_of(replace(measurement, runs=runs)).findings[0].startswith(gist)


@pytest.mark.parametrize("name", PARTS)
def test_every_figure_of_a_table_downloads_as_a_number(name):
    words = ("Instance", "Figure", "Setting", "Restart", "Verdict", "Verdict at equal time")
    rows = csv.DictReader(as_csv(sheet_of(stored(name)).rows).decode().splitlines())
    figures = [cell for row in rows for title, cell in row.items() if cell and title not in words]
    assert figures
    assert all(float(cell) > -1 for cell in figures)


def test_only_the_setting_is_called_the_papers():
    row = sheet_of(stored("theta")).rows[2]
    assert [cell for cell in row.values() if "paper" in cell] == ["θ = 0.2 (the paper's choice)"]


def test_reproduce_computes_prints_and_saves_a_part(shared, cli):
    printed = cli("reproduce", "table1", "--seeds", 2, "--workers", 1, "--out", "again")
    saved = json.loads(Path("again/table1.json").read_text())
    assert (saved["format_version"], saved["command"]) == (1, "mtsp reproduce table1 --seeds 2")
    assert [run["starts"] for run in saved["runs"]] == [2] * 12
    assert f"{saved['runs'][-1]['length'] / 2:,.0f} |" in printed.out
    assert "318,357" in printed.out


def test_the_documented_results_are_the_stored_ones(cli):
    assert cli("reproduce", "--stored").out == (DOCS / "paper-results.md").read_text("utf-8")
