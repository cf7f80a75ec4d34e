import csv
import shlex
from pathlib import Path

import pytest

import mtsp

BRIEF = ("--iterations", 10, "--workers", 1)


@pytest.fixture
def inputs(shared):
    return shared / "inputs"


def test_each_crews_row_gives_its_optimum_or_its_error(cli, monkeypatch, inputs):
    monkeypatch.chdir(inputs)
    table = csv.DictReader(Path("expected.csv").read_text("utf-8").splitlines())
    rows = [row for row in table if row["topic"] == "crews"]
    assert len(rows) >= 6
    for row in rows:
        printed = cli("solve", row["file"], *shlex.split(row["arguments"]), *BRIEF, "--json")
        if row["max"]:
            assert printed.json["max"] == pytest.approx(float(row["max"]), abs=1e-4), row
        else:
            assert row["error_mentions"] in printed.complaint, row


def test_a_limit_reports_its_salesmen_and_what_is_proved(cli, inputs):
    arguments = ("solve", inputs / "points_no_header.txt", "--limit", 203, *BRIEF)
    found, printed = cli(*arguments, "--json").json, cli(*arguments)
    assert (found["salesmen"], found["limit"]) == (3, 203)
    assert "number of salesmen is not in the file" not in printed.err + str(found["notes"])
    assert "3 salesmen can keep the limit of 203. With 2 " in printed.out
    assert ("it is proved impossible" in printed.out) == found["fewest_proved"]


def test_the_guides_day_has_names_minutes_and_times_of_day(cli):
    printed = cli("solve", "service_day", "--limit", 480, "--start-time", "8:00", "-o", "sheets.html", *BRIEF)
    lines = printed.out.splitlines()
    assert lines.pop(1).startswith("Understood: 48 stops, 3 salesmen, time at stops, team of 5, 2 pinned.")
    assert lines[0] == "service_day: 48 stops, 3 salesmen"
    assert [line.split(":")[0] for line in lines[2:5]] == ["North van", "South van", "Truck"]
    assert " min, " in lines[2]
    assert "North yard (08:00) > " in lines[2]
    assert "Orchard 3" in lines[2]
    assert lines[-1] == "The team's first 3 can keep the limit of 480 min. With 2 it is proved impossible."
    assert Path("sheets.html").read_text("utf-8").count("08:00 to 1") == 3


def test_the_sample_has_every_kind_of_rule_that_a_file_can_hold():
    day = mtsp.read("service_day")
    assert (day.salesmen, len(day.assigned), day.length_unit) == (5, 2, "min")
    assert set(day.crew.service[day.crew.stops]) == {10, 20, 45}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--limit 5 -m 3", "3 salesmen cannot keep the limit of 5"),
        ("--limit 500 --runs 2", "cannot go with --runs"),
        ("--limit 0", "above 0"),
        ("--limit nan", "above 0"),
        ("--start-time 25:00", "time of day"),
        ("--start-time 8:00", "--speed"),
        ("-m 2 --max-stops 4", "can serve 8, but there are 80"),
        ("-m 3 --max-stops 40 --algorithm csa", "a cap on stops"),
    ],
)
def test_a_senseless_request_is_refused(cli, arguments, words):
    assert words in cli("solve", "deliveries", *arguments.split(), *BRIEF).complaint
