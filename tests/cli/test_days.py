"""Loads, windows and shifts, from the command line to every export."""

import csv
import json
import shlex
from datetime import timedelta
from pathlib import Path

import openpyxl
import pytest

from tests.io.examples import INPUTS, LOADABLE

DAYS = INPUTS / "days"
BRIEF = ("--iterations", 8, "--workers", 1)
DAY = (DAYS / "day.csv", "--team", DAYS / "fleet.csv", "--windows", "--loads")
EXPECTED = list(csv.DictReader((DAYS / "expected.csv").read_text("utf-8").splitlines()))
# At 60 km/h, on a line: A is 10 minutes out, B 20 and C 30.
LINE = """name,x_km,y_km,window,service_minutes,demand
Yard,0,0,,0,0
A,10,0,8:00-8:30,5,1
B,20,0,9:00-9:30,5,2
C,30,0,,5,9
"""


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['arguments']}")
def test_an_example_gives_its_optimum_or_its_error(cli, monkeypatch, row):
    monkeypatch.chdir(DAYS)
    printed = cli("solve", row["file"], *shlex.split(row["arguments"]), *BRIEF, "--json")
    if row["max"]:
        assert printed.json["max"] == pytest.approx(float(row["max"]), abs=1e-4)
        assert printed.json["lower_bound"] <= printed.json["max"] + 1e-9
    else:
        assert row["error_mentions"] in printed.complaint
        assert "Proved impossible" in printed.complaint


def test_every_export_has_the_times_the_loads_and_the_unserved_stop(cli):
    Path("line.csv").write_text(LINE)
    day = ("line.csv", "--speed", 60, "--capacity", 5, "--windows", "-m", 1, "--allow-unserved")
    outs = [
        part
        for extension in (*LOADABLE, "html")
        if extension not in ("gpx", "geojson")
        for part in ("-o", f"r.{extension}")
    ]
    printed = cli("solve", *day, *BRIEF, *outs)
    # He leaves as late as A allows, and still waits a quarter of an hour at B.
    assert "Yard (08:20) > A (08:30) > B (08:45, waits until 09:00) > Yard (09:25)" in printed.out
    assert "Unserved: C. It has a load of 9, more than the capacity of 5." in printed.out
    saved = json.loads(Path("r.json").read_text())
    assert [saved[key] for key in ("departures", "arrivals", "finishes")] == [
        ["08:20"],
        [["08:30", "08:45"]],
        ["09:25"],
    ]
    assert (saved["max"], saved["waits"]) == (pytest.approx(65 / 60), [pytest.approx([0, 0.25])])
    assert (saved["loads"], [(one["stop"], one["name"]) for one in saved["unserved"]]) == (
        {"": [3]},
        [(3, "C")],
    )

    rows = list(csv.DictReader(Path("r.csv").read_text("utf-8-sig").splitlines()))
    assert [rows[2][title] for title in ("arrival", "opens", "closes", "departure", "load")] == [
        "08:45",
        "09:00",
        "09:30",
        "09:05",
        "2",
    ]
    assert [rows[4][title] for title in ("name", "role", "arrival")] == ["C", "unserved", ""]
    book = openpyxl.load_workbook("r.xlsx")
    summary = dict(zip(*list(book["Summary"].values)[:2], strict=True))
    assert [summary[title] for title in ("leaves", "load", "capacity")] == [
        timedelta(hours=8, minutes=20),
        3,
        5,
    ]
    assert "capacity of 5" in list(book["Unserved"].values)[1][-1]
    sheets = Path("r.html").read_text("utf-8")
    assert all(
        words in sheets
        for words in ("09:00–09:30", "wait until 09:00", "load 3 of 5", "1 h 05 min", "Unserved")
    )

    for name in outs[1:-2:2]:
        assert cli("evaluate", *day, name, "--json").json["unserved"] == saved["unserved"]
        assert "Stops in no route: 'C'" in cli("evaluate", *day[:-1], name).complaint


def test_the_maps_exports_have_the_times_and_the_unserved(cli):
    saved = cli(
        "solve", *DAY, "-m", 1, "--allow-unserved", *BRIEF, "-o", "r.gpx", "-o", "r.geojson", "--json"
    ).json
    about = {
        one["properties"]["name"]: one["properties"]
        for one in json.loads(Path("r.geojson").read_text())["features"]
    }
    assert [about[name]["arrival"] for name in saved["route_names"][0]] == saved["arrivals"][0]
    assert [about[one["name"]]["why_unserved"] for one in saved["unserved"]] == [
        one["reason"] for one in saved["unserved"]
    ]
    assert (len(saved["unserved"]), saved["lower_bound"], saved["optimal"]) == (2, saved["max"], True)
    gpx = Path("r.gpx").read_text()
    assert (gpx.count("<type>unserved"), f"<desc>{saved['departures'][0]}<" in gpx) == (2, True)
    for name in ("r.gpx", "r.geojson"):
        assert cli("evaluate", *DAY, "--allow-unserved", name, "--json").json["max"] == saved["max"]


@pytest.mark.parametrize(
    ("route", "rules", "words"),
    [
        ("2 1 3", "--windows", "Route 1 would reach 'A' 45 min after it closes at 08:30."),
        ("1 2 3", "--capacity 11", "Route 1 would carry 12, but has a capacity of 11."),
        ("1 2 3", "--windows --shift 8-9:30", "would finish 20 min after the shift ends at 09:30."),
        ("1 2 3", "--windows --start-time 8:25", "would reach 'A' 5 min after it closes"),
    ],
)
def test_routes_that_break_a_rule_are_never_called_valid(cli, route, rules, words):
    Path("line.csv").write_text(LINE)
    Path("r.sol").write_text(f"Route #1: {route}\n")
    assert cli("evaluate", "line.csv", "r.sol", "--speed", 60, "--no-windows").code == 0
    assert words in cli("evaluate", "line.csv", "r.sol", "--speed", 60, *rules.split()).complaint


def test_the_fewest_salesmen_must_carry_all_and_serve_all(cli):
    loads = ("solve", DAYS / "loads.csv", "--capacity", 324, "--limit", 500, *BRIEF, "--json")
    for found in (cli(*loads).json, cli(*loads, "--allow-unserved").json):
        assert (found["salesmen"], found["fewest_proved"], found.get("unserved", [])) == (3, True, [])
    assert "Tea Room" in cli("solve", DAYS / "loads.csv", "--capacity", 185, "--limit", 500, *BRIEF).complaint


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--speed 30 --shift 17:00-08:00", "ends at 08:00, before it starts"),
        ("--speed 30 --shift 8", "two times"),
        ("--speed 30 --shift early", "time of day"),
        ("--shift 8-17", "--speed"),
        ("--capacity 5", "--load-column"),
        ("--speed 30 --shift 8-9 -m 2", "Proved impossible"),
        ("--speed 30 --shift 8-17 --algorithm csa", "does not support shifts"),
    ],
)
def test_a_senseless_request_is_refused(cli, arguments, words):
    assert words in cli("solve", "deliveries", *arguments.split(), *BRIEF).complaint
