"""Files that a release really wrote, byte for byte, open whole."""

import csv
import json
import math
import re
import shutil
from pathlib import Path

import pytest

import mtsp
from mtsp.documents.keeping import document_in
from mtsp.experiments.results import open_files
from mtsp.io.plans import corrections, store
from mtsp.io.plans.file import open_plan, plan_file
from mtsp.io.plans.members import plan_in
from mtsp.io.read.choices import make_problem
from mtsp.io.read.edits import StopEdit, edited
from mtsp.io.read.options import File
from mtsp.io.read.packing import file_at
from mtsp.model.lines import route_lines
from mtsp.model.problem import same_problem
from mtsp.teaching.replay import saved
from mtsp.teaching.replay.deck import replay_deck

FILES = Path(__file__).parent / "8f6880e"
FORMAT_2 = Path(__file__).parent / "format2"
REPORT = json.loads((FILES / "routes.json").read_bytes())


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


@pytest.mark.parametrize("extension", ["xlsx", "csv", "gpx", "geojson", "json", "sol", "tour"])
def test_a_solution(extension):
    problem = mtsp.read(FILES / "stops.csv", 3, speed=30)
    solution = mtsp.read_solution(problem, FILES / f"routes.{extension}")
    assert list(map(list, solution.routes)) == REPORT["routes"]
    assert solution.lengths == pytest.approx(REPORT["lengths"], rel=1e-12)


@pytest.mark.parametrize("extension", ["csv", "html", "gpx", "geojson"])
def test_the_same_routes_are_written_the_same(extension, tmp_path):
    def numbers_cut(path):  # The last digits depend on the processor.
        text = re.sub(r"(\.\d{6})\d+", r"\1", path.read_text("utf-8"))
        if extension == "html":  # The sheets' words stay, and their markup may change.
            text = re.sub('<(t[hd]) class="links".*?</\\1>', "", text)  # These are not printed.
            text = re.sub('<p class="understood">.*?</p>', "", text)  # These were not there.
            return re.sub("<[^>]*>", " ", text[text.index("<section>") :]).split()
        return re.sub(
            r', "(marker-color|marker-symbol|stroke)": "[^"]*"', "", text
        )  # A map's look may change.

    solution = mtsp.Solution(
        mtsp.read(FILES / "stops.csv", 3, speed=30, start_time="08:00"), REPORT["routes"]
    )
    mtsp.write(solution, path=tmp_path / f"routes.{extension}")
    assert numbers_cut(tmp_path / f"routes.{extension}") == numbers_cut(FILES / f"routes.{extension}")


def test_a_run_of_csa_opens_and_its_settings_repeat_it():
    recording = saved.load((FILES / "csa.mtsprun").read_bytes())
    result = recording.result
    assert result.solution.max == pytest.approx(1622.6589156064138)
    assert replay_deck(recording).details
    settings = {"seed": 4, "iterations": 10, "population": 10, "theta": 0.3, "mutation": "mixed"}
    assert {name: getattr(result.settings, name) for name in settings} == settings
    assert mtsp.solve(result.solution.problem, **settings).solution.routes == result.solution.routes


def test_a_run_with_rules():
    solution = saved.load((FILES / "team.mtsprun").read_bytes()).result.solution
    problem, sample = solution.problem, mtsp.read("service_day")
    assert solution.max == pytest.approx(278.29939006967044)
    assert (problem.max_stops, problem.assigned, problem.team) == (30, ((11, 0), (34, 1)), sample.team)
    assert (problem.service, problem.columns, problem.names) == (sample.service, sample.columns, sample.names)


def test_an_experiment_opens_and_can_be_finished(cli):
    shutil.copytree(FILES / "experiment", "experiment")
    shutil.copy(FILES / "stops.csv", ".")
    results = open_files({path.name: path.read_bytes() for path in Path("experiment").iterdir()})
    assert (len(results.records), results.table()) == (16, Path("experiment/runs.csv").read_bytes())

    Path("unversioned.toml").write_text(Path("experiment/plan.toml").read_text().partition("\n")[2])
    assert "16 runs in the plan, 0 to do" in cli("experiment", "unversioned.toml", "--out", "experiment").err
    journal = Path("experiment/runs.jsonl")
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"".join(line for line in lines if json.loads(line)["run"] < 11))
    printed = cli("experiment", "experiment/plan.toml", "--out", "experiment")
    assert (printed.code, "16 runs in the plan, 5 to do" in printed.err) == (0, True)
    before, after = rows_of(FILES / "experiment/runs.csv"), rows_of("experiment/runs.csv")
    assert after[:11] == before[:11]
    assert [list(row.values())[:9] for row in after] == [list(row.values())[:9] for row in before]


def test_a_run_of_format_2_and_a_saved_problem():
    result = saved.load((FORMAT_2 / "iwo.mtsprun").read_bytes()).result
    problem = mtsp.Problem.from_dict(json.loads((FORMAT_2 / "problem.json").read_bytes()))
    assert (result.settings.algorithm, result.settings.members, result.solution.max) == (
        "iwo",
        4,
        5 + 2 + 9 + 2,
    )
    for one in (problem, result.solution.problem):
        assert (one.distances[0, 1], one.distance_unit, one.service, one.matrix[0, 2]) == (
            4,
            "km",
            1,
            math.inf,
        )


def test_an_experiment_of_format_2():
    results = open_files({path.name: path.read_bytes() for path in (FORMAT_2 / "experiment").glob("*.*")})
    assert (len(results.records), results.table()) == (4, (FORMAT_2 / "experiment/runs.csv").read_bytes())


def test_a_plan_and_a_store_of_format_1(tmp_path, monkeypatch):
    folder = Path(__file__).parent / "plans1"
    monkeypatch.setenv("MTSP_HOME", str(shutil.copytree(folder, tmp_path / "home")))
    (listing,) = store.recent("")
    for plan in (plan_in(store.load(listing.id)[1]), open_plan(file_at(folder / "monday.mtspplan"))):
        problem = plan.problem
        assert (plan.name, plan.page, plan.settings) == ("monday", "plan", ({"time_limit": 3.0},))
        assert (problem.names, problem.assigned) == (("Yard", "Mill", "Old inn"), ((1, 0),))
        assert (problem.windows[1], problem.team[0].shift) == ((540, 660), (480, 720))
        assert (plan.file.name, plan.edits[0].name) == ("monday.csv", "Old inn")
        assert plan.routes.max == pytest.approx(5.25333)
        assert len(route_lines(plan.routes)[0]) == 15
        assert same_problem(make_problem(plan.reading, plan.choices), problem)


@pytest.mark.parametrize(
    ("name", "rules", "lengths"),
    [
        ("switches_off", "speed service", (66.781046, 36.050289)),
        ("without_a_speed", "", (25.890523, 10.525144)),
        ("loads_off", "speed service windows shift", (214.375569, 36.050289)),
        ("team", "service team loads windows shift", (214.375569, 30.787717)),
    ],
)
def test_a_plan_of_format_1_keeps_the_rules_that_it_was_saved_with(name, rules, lengths):
    """Its file has windows, loads, pickups and skills, of which that release heeded only some."""
    path = Path(__file__).parent / "d3426c4" / f"{name}.mtspplan"
    plan = open_plan(file_at(path))
    assert [rule.name for rule in plan.problem.rules] == rules.split()
    assert plan.routes.lengths == pytest.approx(lengths)
    assert same_problem(mtsp.read(path, allow_idle=True), plan.problem, but="allow_idle")
    again = open_plan(File(plan_file(plan), "again"))
    assert same_problem(make_problem(again.reading, again.choices), plan.problem)
    more = edited(plan.reading, StopEdit(4, "Quay", (52.21, 0.13)))
    assert make_problem(more, plan.choices).size == 5


def test_a_saved_problem_of_format_1_with_a_day():
    problem = mtsp.Problem.from_dict(json.loads((FILES.parent / "d3426c4" / "problem.json").read_bytes()))
    assert problem.team[0] == mtsp.Salesman("Van", 0, None, 30, {"kg": 80}, (420, 900))
    assert (problem.windows[1], problem.loads["kg"], problem.left_out) == ((540, 600), (0, 40, 30, 50), ())


def test_a_day_under_way_in_a_store_and_a_problem_of_format_3_and_a_plan_of_format_2(tmp_path, monkeypatch):
    folder = Path(__file__).parent / "plans3"
    monkeypatch.setenv("MTSP_HOME", str(shutil.copytree(folder, tmp_path / "home")))
    (listing,) = store.recent("")
    document, plan = document_in(*store.load(listing.id)), open_plan(file_at(folder / "tuesday.mtspplan"))
    problem = mtsp.Problem.from_dict(json.loads((folder / "problem.json").read_bytes()))
    for routes in (document.now.draft, plan.routes):
        assert same_problem(routes.problem, problem)
        assert list(map(list, routes.activities)) == [[1, 2, 0, 3], [4, 5, 6]]
        # Ann drives 200 minutes and reloads for 5. Bob drives 120, and is 20 late.
        assert routes.lengths == pytest.approx((205, 140), abs=0.01)
    assert (problem.under_way.now, problem.priorities[2], problem.crew.skills[0]) == (630, 3, {"gas"})
    assert corrections.remembered("", "town")["1 mill lane"][:3] == ("1 Mill Lane", 0, 10.1)
