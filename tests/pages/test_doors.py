"""One file makes one problem: in the library, on the command line, on Solve, on Plan and in an experiment."""

import csv
import shlex
from functools import cache

import pytest

import mtsp
from mtsp import InputError
from mtsp.cli import evaluate
from mtsp.documents import opening
from mtsp.documents.document import Document
from mtsp.experiments.design import Design
from mtsp.experiments.execute import Experiment
from mtsp.io.read.packing import file_at
from mtsp.io.write.template import day_template
from mtsp.support.messages import as_message
from tests.io.examples import INPUTS
from tests.pages.tab import Tab

SAMPLE_DAY = INPUTS.parents[2] / "sample_instances" / "delivery_day.csv"
FILES = [path for path in sorted(INPUTS.rglob("*.*")) if path.name != "expected.csv"]
_KEYWORDS = {"-m": "salesmen", "--open": "open_routes"}
_NUMBERS = {"salesmen": int, "speed": float, "service": float}


def requests():
    """Every file alone, and with the arguments that its folder's list gives it."""
    yield from ((path, "") for path in FILES)
    for table in sorted(INPUTS.rglob("expected.csv")):
        for row in csv.DictReader(table.read_text("utf-8").splitlines()):
            if row["arguments"] and not {"--limit", "--reloads"} & set(row["arguments"].split()):
                yield table.with_name(row["file"]), row["arguments"]


def keywords(arguments):
    options, words = {}, shlex.split(arguments)
    while words:
        name = _KEYWORDS.get(flag := words.pop(0), flag[2:].replace("-", "_"))
        has_value = words and not words[0].startswith("-")
        value = _NUMBERS.get(name, str)(words.pop(0)) if has_value else not name.startswith("no_")
        options[name.removeprefix("no_")] = value
    return options


def outcome(door):
    """The saved form, or the complaint. Each door words the remedies in its own way."""
    try:
        problem = door()
    except InputError as error:
        return error.message.text
    return problem.to_dict() | {"notes": [as_message(note).text for note in problem.notes]}


def on_a_page(document, path, options):
    options = {"team_file" if name == "team" else name: value for name, value in options.items()}
    options |= {name: file_at(options[name]) for name in ("team_file", "coordinates") if name in options}
    document = opening.open_file(document, file_at(path))
    if options:
        # A team's file brings its own number of salesmen, so the page takes it first.
        if team := options.pop("team_file", None):
            document = opening.correct(document, team_file=team)
        document = opening.correct(document, **options)
    if document.complaint:
        raise document.complaint
    return document.problem


@cache
def solve_page():
    return opening.open_instance(Document("solve"), "clustered100")


def in_an_experiment(path, options):
    salesmen = options.pop("salesmen", None)
    table = {"instances": [str(path)], "iterations": 1, "problem": options}
    design = Design.from_table(table | ({"salesmen": salesmen} if salesmen else {}))
    try:
        (problem,) = Experiment.read(design, path.parent)._problems.values()
    except InputError as error:  # Of several instances, it says which.
        raise InputError(error.message.text.removeprefix(f"{path}: ")) from None
    return problem


def on_the_command_line(cli, monkeypatch, path, arguments):
    """`mtsp evaluate` reads its problem as `mtsp solve` does."""
    found = []

    def read_solution(request, _routes):
        try:
            found.append(request.read())
        except InputError as error:
            found.append(error)
        raise InputError("That is enough.")

    monkeypatch.setattr(evaluate.ProblemRequest, "read_solution", read_solution)
    cli("evaluate", path, "routes.sol", *shlex.split(arguments))
    if isinstance(found[0], InputError):
        raise found[0]
    return found[0]


def test_the_examples_are_those_of_the_shared_folder(shared):
    theirs = [
        path for path in (shared / "inputs").rglob("*.*") if path.stem not in ("addresses", "neighbours")
    ]
    assert [path for path in theirs if not (INPUTS / path.relative_to(shared / "inputs")).exists()] == []


@pytest.mark.parametrize(
    ("path", "arguments"), list(requests()), ids=lambda part: getattr(part, "name", part) or "alone"
)
def test_every_door_makes_the_same_problem_of_a_file(cli, monkeypatch, path, arguments):
    monkeypatch.chdir(path.parent)
    options = keywords(arguments)
    wanted = outcome(lambda: mtsp.read(path, **options))
    assert outcome(lambda: on_the_command_line(cli, monkeypatch, path, arguments)) == wanted
    assert outcome(lambda: on_a_page(solve_page(), path, options)) == wanted
    assert outcome(lambda: on_a_page(Document("plan"), path, options)) == wanted
    if "allow_unserved" not in options:  # Lengths for different stops cannot be compared.
        assert outcome(lambda: in_an_experiment(path, options)) == wanted


@pytest.mark.parametrize("page", ["/", "/plan"])
def test_the_template_needs_nothing_more(page, tmp_path):
    (path := tmp_path / "day.xlsx").write_bytes(day_template())
    problem = Tab(page).upload(path).problem
    assert problem.to_dict() == mtsp.read(path).to_dict()
    assert [rule.name for rule in problem.rules] == ["service", "team", "loads", "windows", "shift"]


@pytest.mark.parametrize("page", ["/", "/plan"])
def test_a_page_asks_for_what_the_sample_day_lacks(page):
    tab = Tab(page).upload(SAMPLE_DAY)
    assert "Give a speed" in tab.alerts
    assert (
        tab.set("source_field_0", 30).press("Use it").problem.to_dict()
        == mtsp.read(SAMPLE_DAY, speed=30).to_dict()
    )
    team = SAMPLE_DAY.with_suffix(".team.csv")
    problem = Tab(page).upload(SAMPLE_DAY).upload(team, to="source_team").problem
    assert problem.to_dict() == mtsp.read(SAMPLE_DAY, team=team).to_dict()
    assert problem.team == mtsp.read("delivery_day").team


@pytest.mark.parametrize("page", ["/", "/plan"])
def test_a_page_refuses_a_rule_that_we_lack_until_it_is_left_out(page):
    tab = Tab(page).upload(
        "week.csv", "name,lat,lon,service_minutes,days\nA,52,0,0,\nB,52,1,5,Mon\nC,53,0,5,Tue\n"
    )
    assert "'days' (several days)" in tab.alerts
    tab.press("Plan without it").press("Leave them out")
    assert tab.problem.left_out == ("days", "service_minutes")
    assert "'days', 'service_minutes'" in tab.text
