"""Users' solvers in plans, in `mtsp.experiment`, and on the pages."""

import doctest
import sys
from pathlib import Path

import numpy as np
import pytest

import mtsp
from mtsp.experiments.design import Design
from mtsp.io.archive import zipped
from mtsp.solvers.registry import ALGORITHMS, register_installed
from tests.experiments.plans import rows_in
from tests.pages.tab import Tab

MANUAL = Path(__file__).parents[2] / "docs" / "own-solvers.md"
MODULE = """
import pathlib
pathlib.Path(__file__).with_name("marker").touch()

def deal(problem, time_limit, seed):
    return [range(1 + k, problem.size, problem.salesmen) for k in range(problem.salesmen)]
"""
PLAN = f"""
instances = "figure1"
algorithm = ["dealing:deal", "other"]
seeds = 2
time_limit = 30

[solver.other]
command = [{sys.executable!r}, "other.py"]
"""
OTHER = """
import json, dealing
if json.loads(input())["seed"] == 2:
    raise SystemExit("Not this seed.")
print([[1, 2], [3, 4, 5, 6], [7, 8, 9, 10]])
"""


def test_the_manuals_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 3) == (0, True)
    assert r"\multicolumn{4}{c}{sweep} & \multicolumn{4}{c}{csa}" in Path("table.tex").read_text()


def test_a_plan_runs_its_code_from_the_command_line_but_never_from_a_page(cli, monkeypatch):
    (folder := Path("work").absolute()).mkdir()
    for name, text in (("dealing.py", MODULE), ("other.py", OTHER), ("plan.toml", PLAN)):
        (folder / name).write_text(text)
    command = ("experiment", "work/plan.toml", "--out", "out", "--workers", 1)
    printed = cli(*command)
    assert (printed.code, "other failed with exit code 1: Not this seed." in printed.err) == (1, True)
    assert "Not this seed." in Path("out/failures.txt").read_text()
    dealt = mtsp.Solution(mtsp.read("figure1"), [[1, 4, 7, 10], [2, 5, 8], [3, 6, 9]]).max
    found = [(row["algorithm"], float(row["max"])) for row in rows_in("out")]
    assert found == [("dealing:deal", dealt), ("other", pytest.approx(178.51, abs=0.01)), found[0]]

    (folder / "other.py").write_text(OTHER.replace("== 2", "== 3"))
    assert "the code of other" in cli(*command).complaint

    # Everything is now where a page would find it, if it looked.
    files = {name: Path("out", name).read_bytes() for name in ("experiment.json", "runs.jsonl")}
    files["runs.jsonl"] = b"".join(files["runs.jsonl"].splitlines(keepends=True)[:2])
    monkeypatch.chdir(folder)
    assert cli("solve", "figure1", "--algorithm", "dealing:deal", "--out", "routes.mtspplan").code == 0
    (folder / "marker").unlink()
    monkeypatch.syspath_prepend(folder)
    tab = Tab("/experiments").upload("all.zip", zipped(files), "experiment-upload")
    tab.press("Do the rest").wait_for("2 failed")
    assert "The solver dealing:deal is not installed here" in tab.alerts
    tab = Tab(tab.address).press("Do the rest").wait_for("2 failed")  # As it was kept.
    tab.press("Solve with other").press("Run").wait_for("The solver other is not installed here")
    tab = Tab().upload(folder / "routes.mtspplan")
    assert (tab.source.solution.max, tab.widget("setting-algorithm").value) == (dealt, "dealing:deal")
    Tab(tab.address).press("Run").wait_for("The solver dealing:deal is not installed here")
    assert "must be one of" in Tab("/?sample=figure1&algorithm=dealing:deal").text
    assert not (folder / "marker").exists()


def test_an_entry_point_is_on_the_pages_and_is_imported_only_to_run(tmp_path, monkeypatch):
    (tmp_path / "dealing.py").write_text(MODULE)
    (about := tmp_path / "dealing-1.dist-info").mkdir()
    (about / "METADATA").write_text("Name: dealing\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[mtsp.solvers]\ndealer = dealing:deal\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(ALGORITHMS, "dealer", None)
    register_installed()
    tab = Tab("/?sample=figure1&algorithm=dealer").set("Pace", "full")
    assert not (tmp_path / "marker").exists()
    tab.press("Run").wait_for("The solver ended by itself")
    assert tab.source.run(1).recording.value.result.solution.routes[1] == (2, 5, 8)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"solver": {"csa": {"function": "a:b"}}}, "a name of its own"),
        ({"solver": {"b": {"function": "a:b"}}}, "not listed"),
        ({"solver": {"a": {"function": "a:b", "command": "a"}}}, "either function or command"),
        ({"solver": {"a": {"command": [1]}}}, "as texts"),
        ({"solver": {"a": {"command": "a", "overrun": -1}}}, "above 0"),
        ({"solver": {"function": "a:b"}}, r"\[solver\.mine\]"),
    ],
)
def test_a_solver_that_is_badly_declared_is_refused(table, words):
    with pytest.raises(mtsp.InputError, match=words):
        Design.from_table({"instances": "x", "algorithm": "a", "time_limit": 1} | table)


def test_from_python_it_goes_on_where_it_stopped(tmp_path, monkeypatch):
    def experiment(problem):
        with pytest.warns(UserWarning, match="1 run of echo on short failed"):
            return mtsp.experiment(
                {"pair": points, "short": problem}, echo, range(4, 5), time_limit=30, out="out"
            )

    monkeypatch.chdir(tmp_path)
    Path("echo.py").write_text("open('calls', 'a').write('.'); print([[1, 2]])")
    echo = mtsp.Command([sys.executable, "-S", Path("echo.py")])
    points, short = np.array([[(0, 0), (3, 4), (6, 8)], [(0, 0), (0, 1), (0, 2)]]), [(0, 0), (1, 1)]
    for calls in ("...", "...."):  # Only the run that failed is done again.
        runs = experiment(mtsp.Problem.from_coordinates(short))
        assert Path("calls").read_text() == calls
        assert runs[["set", "instance", "solver", "seed", "max", "routes"]][:2].to_numpy().tolist() == [
            ["pair", "pair/0", "echo", 4, 20, [[1, 2]]],
            ["pair", "pair/1", "echo", 4, 4, [[1, 2]]],
        ]
        assert (np.isnan(runs["max"][2]), "but has 2" in runs.error[2]) == (True, True)
    with pytest.raises(mtsp.InputError, match="the content of short"):
        mtsp.experiment(
            {"pair": points, "short": mtsp.Problem.from_coordinates(short, rounding="tsplib")},
            *(echo, [4]),
            time_limit=30,
            out="out",
        )


@pytest.mark.parametrize(
    ("problems", "solvers", "words"),
    [
        ("figure1", [lambda *_: 1, lambda *_: 2], "Two solvers are called 'lambda'"),
        ("figure1", "absent:solve", "names no function"),
        ("figure1", mtsp.Command("./absent"), "no program './absent'"),
        ("figure1", {"CSA": "csa"}, "Only a function or a Command"),
        (mtsp.read("figure1", allow_unserved=True), "csa", "cannot be compared"),
        ([], "csa", "at least one problem"),
        ([[(0, 0), (1, 1)]], "csa", "must be a name, a path"),
    ],
)
def test_what_cannot_run_is_refused_before_any_run(problems, solvers, words):
    with pytest.raises(mtsp.InputError, match=words):
        mtsp.experiment(problems, solvers, time_limit=1)
