import io
import json
import zipfile

import pytest

import mtsp
from mtsp import InputError
from mtsp.io.plans.choices import reading_of
from mtsp.io.plans.file import open_plan, plan_file
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.choices import NO_CHOICES, make_problem
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.problems import understand
from mtsp.model.problem import same_problem

STOPS = b"name,lat,lon,demand,window\nYard,1,1,,\nMill,1,1.1,3,9-11\nInn,1.1,1,4,\n"


def through_a_file(plan):
    return open_plan(File(plan_file(plan), "a.mtspplan"))


@pytest.fixture
def plan():
    file = File(STOPS, "stops.csv")
    reading = understand(file, ReadOptions(separator=",", ignore="colour", team_file=File(b"name\nBo", "t")))
    choices = {
        **NO_CHOICES,
        "loads": True,
        "speed": 30.0,
        "team": (mtsp.Salesman("Ann", "Yard", capacity=9),),
    }
    problem = make_problem(reading, choices)
    routes = mtsp.Solution(problem, [[2, 1]])
    return SavedPlan("Monday", "plan", reading, choices, problem, routes, ({"seed": 4},), "Plan", file=file)


def test_all_of_a_plan_comes_back(plan):
    back = through_a_file(plan)
    assert same_problem(back.problem, plan.problem)
    assert (back.problem.notes, back.problem.understood) == (plan.problem.notes, plan.problem.understood)
    assert back.routes.routes == plan.routes.routes
    whole = ("name", "page", "choices", "settings", "step", "file")
    assert [getattr(back, part) for part in whole] == [getattr(plan, part) for part in whole]
    assert back.reading.options == plan.reading.options
    assert make_problem(back.reading, back.choices | {"windows": True}).windows[1] == (540, 660)


def test_any_problem_comes_back(solvable):
    for problem in [problem for problem, _ in solvable[:150]]:
        back = through_a_file(SavedPlan("a", "solve", *reading_of(problem, ""), problem))
        assert same_problem(back.problem, problem)
        assert same_problem(make_problem(back.reading, back.choices), problem)


def test_it_is_a_source_and_a_start_on_the_command_line(cli, plan, tmp_path):
    (tmp_path / "day.mtspplan").write_bytes(plan_file(plan))
    assert cli("evaluate", "day.mtspplan", "day.mtspplan", "--json").json["max"] == plan.routes.max
    report = cli(
        "solve", "day.mtspplan", "--start", "day.mtspplan", "--service", 10, "--iterations", 1, "--json"
    ).json
    assert (report["max"], report["loads"]) == (pytest.approx(plan.routes.max + 20), {"": [7]})
    assert "read already" in cli("solve", "day.mtspplan", "--sheet", 2).complaint


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 3}, "format version '3'.*Update mtsp"),
        ({"routes": [[1, 1]]}, "visited more than once"),
        ({"settings": 3}, "damaged"),
    ],
)
def test_a_changed_file_is_refused(plan, change, words):
    with (
        zipfile.ZipFile(io.BytesIO(plan_file(plan))) as old,
        zipfile.ZipFile(packed := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, json.dumps(json.loads(data) | change) if name == "plan.json" else data)
    with pytest.raises(InputError, match=words):
        open_plan(File(packed.getvalue(), "a.mtspplan"))


def test_a_file_that_is_cut_short_says_so(plan, tmp_path):
    (tmp_path / "a.mtspplan").write_bytes(plan_file(plan)[:400])
    with pytest.raises(InputError, match=r"a\.mtspplan is damaged: it is cut short"):
        mtsp.read(tmp_path / "a.mtspplan")
