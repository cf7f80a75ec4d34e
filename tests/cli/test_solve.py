import json
import math
import os
import re
import signal
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

import mtsp
from tests.processes import MTSP, PATIENCE_SECONDS, started

# Two 3-4-5 triangles that meet at the depot: the best routes for two salesmen are 12 each.
POINTS = [(0, 0), (3, 0), (3, 4), (-3, 0), (-3, -4)]


@pytest.fixture
def stops(tmp_path):
    rows = (f"{name},{x},{y}\n" for name, (x, y) in zip("DABCE", POINTS, strict=True))
    (tmp_path / "stops.csv").write_text("name,x,y\n" + "".join(rows))
    return "stops.csv"


def test_only_the_sheets_that_changed_are_written(cli, stops, tmp_path):
    solve = ("solve", stops, "-m", 2, "--iterations", 2, "--out")
    cli(*solve, "morning.json")
    (tmp_path / stops).write_text((tmp_path / stops).read_text() + "F,3,2\n")
    assert "needs --start" in cli(*solve, "new.html", "--changed-sheets").err
    assert (
        "1 of 2 sheets changed" in cli(*solve, "new.html", "--changed-sheets", "--start", "morning.json").err
    )
    assert set(re.findall("<bdi>(.)</bdi>", (tmp_path / "new.html").read_text("utf-8"))) == set("DABF")


def test_json_is_one_object_with_the_promised_keys(cli, stops):
    found = cli("solve", stops, "-m", 2, "--iterations", 2, "--json").json
    assert sorted(map(sorted, found["routes"])) == [[1, 2], [3, 4]]
    assert (found["max"], found["total"], found["lengths"]) == (12, 24, [12, 12])
    assert (found["lower_bound"], found["optimal"]) == (12, True)
    assert (found["iterations"], found["stopped_because"]) == (2, "iterations")
    assert found["seconds"] > 0


def test_routes_are_positions_in_the_input_whichever_is_the_depot(cli, stops):
    found = cli("solve", stops, "-m", 2, "--depot", "B", "--iterations", 3, "--json").json
    assert sorted(stop for route in found["routes"] for stop in route) == [0, 1, 3, 4]
    tours = ([POINTS[place] for place in (2, *route, 2)] for route in found["routes"])
    assert found["lengths"] == pytest.approx([sum(math.dist(*leg) for leg in pairwise(t)) for t in tours])


def test_a_person_reads_the_names_and_why_it_ended(cli, stops):
    out = cli("solve", stops, "-m", 2, "--iterations", 2).out
    assert "D > A > B > D" in out or "D > B > A > D" in out
    assert re.search(r"Longest route +12 \(optimal\)", out)
    assert "The iteration limit was reached." in out


def test_every_setting_reaches_the_solver(cli, stops):
    given = {"algorithm": "csa", "seed": 7, "workers": 1, "population": 8, "theta": 0.5, "mutation": "move"}
    given |= {"neighbours": 3, "local_search": "2-opt", "iterations": 2, "stagnation": 9, "time_limit": 500}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]
    assert cli("solve", stops, *flags, "--json").json["settings"].items() >= given.items()


@pytest.mark.parametrize("file", ["best.sol", "best.json"])
def test_evaluate_measures_what_solve_saved(cli, file):
    solved = cli("solve", "uniform50", "-m", 4, "--iterations", 2, "--out", file, "--json").json
    measured = cli("evaluate", "uniform50", file, "--json").json
    for key in ("routes", "lengths", "max", "total", "lower_bound"):
        assert measured[key] == solved[key]


def test_runs_keeps_the_best_seed(cli):
    brief = ("solve", "uniform200", "--algorithm", "csa", "-p", 4, "--iterations", 1, "--json")
    singles = [cli(*brief, "--seed", seed).json for seed in (5, 6, 7)]
    assert len({single["max"] for single in singles}) == 3
    best, found = (
        min(singles, key=lambda one: one["max"]),
        cli(*brief, "--seed", 5, "--runs", 3, "--workers", 1),
    )
    assert (found.json["routes"], found.json["settings"]["seed"]) == (
        best["routes"],
        best["settings"]["seed"],
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("solve stops.csv -m 0", "number of salesmen"),
        ("solve stops.csv -m 5", "4 stops"),
        ("solve stops.csv -m two", "--salesmen"),
        ("solve stops.csv --theta 1.5", "at most 1, not 1.5"),
        ("solve stops.csv --theta nan", "theta"),
        ("solve stops.csv -p 0", "population"),
        ("solve stops.csv --depot Nowhere", "'Nowhere'"),
        ("solve stops.csv --time-limit -1", "time limit"),
        ("solve stops.csv --algorithm best", "csa"),
        ("solve stops.csv --rounding up", "tsplib"),
        ("solve stops.csv -m 2 --runs 0", "number of runs"),
        ("solve stops.csv --out best.xyz", "xyz"),
        ("solve stops.csv --out missing/best.sol", "missing"),
        ("solve stops.csv --out stops.csv", "input"),
        ("solve stops.csv --colour red", "--colour"),
        ("solve mtsp15O", "mtsp150"),
        ("solve empty.csv", "empty"),
        ("solve", "SOURCE"),
        ("evaluate stops.csv absent.sol", "absent.sol"),
        ("evaluate stops.csv partial.sol", "'E'"),
        ("dashboard --port 70000", "port"),
        ("reproduce table9", "table1"),
        ("reproduce table1 --seeds 0", "seeds"),
        ("reproduce table1 --stored --seeds 3", "--stored"),
        ("experiment absent.toml --out results", "absent.toml"),
        ("slove", "slove"),
    ],
)
def test_bad_input_gets_a_plain_message_and_changes_no_file(cli, stops, arguments, words):
    Path("empty.csv").touch()
    Path("partial.sol").write_text("Route #1: 1 2 3\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert words in cli(*arguments.split()).complaint
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_help_does_not_wait_for_the_heavy_libraries():
    heavy = "{'numba', 'scipy', 'pandas', 'streamlit'}"
    script = f"import sys, mtsp.cli; mtsp.cli.main(['solve', '-h']); assert not {heavy} & set(sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "SOURCE" in done.stdout


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_prints_and_saves_the_best(cli):
    screen, terminal = os.openpty()
    command = (*MTSP, "solve", "uniform200", "--time-limit", 600, "--workers", 1, "--json", "-o", "best.sol")
    with started(*command, stderr=terminal, env=os.environ | {"TERM": "xterm", "COLUMNS": "120"}) as process:
        os.close(terminal)
        shown = b""
        while b"iteration" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        found = json.loads(process.communicate(timeout=PATIENCE_SECONDS)[0])
    os.close(screen)
    assert (process.returncode, found["stopped_because"]) == (0, "user")
    assert cli("evaluate", "uniform200", "best.sol", "--json").json["routes"] == found["routes"]


def test_a_dash_reads_standard_input_and_never_overwrites_it(cli, monkeypatch, tmp_path):
    stops = tmp_path / "stops.csv"
    stops.write_bytes("name,x,y\nHof,0,0\nMühle,3,4\n".encode("utf-16"))
    with stops.open() as piped:
        monkeypatch.setattr("sys.stdin", piped)
        found = cli("solve", "-", "--iterations", 1, "--json").json
        assert (found["max"], found["route_names"]) == (10, [["Mühle"]])
        assert "empty" in cli("solve", "-").complaint
        piped.buffer.seek(0)
        assert "it is the input" in cli("solve", "-", "--out", stops).complaint


def test_with_a_rule_left_out_nothing_is_called_optimal(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("name,x,y,pickup\nYard,0,0,\nA,3,4,2\nB,1,1,3\n")
    found = cli("solve", "stops.csv", "-m", 2, "--ignore", "pickup", "--json").json
    result = mtsp.solve(mtsp.read("stops.csv", 2, ignore="pickup"))
    assert found["lower_bound"] == found["max"] == 10
    assert (found["optimal"], found["stopped_because"]) == (False, "bound_met")
    assert (result.optimal, result.stopped_because) == (False, "bound_met")
