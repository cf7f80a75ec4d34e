"""What release 8f6880e's manual names. Later releases add to these tests, and take nothing away."""

import dataclasses
import json
import re
from pathlib import Path

import pytest

import mtsp

FILES = Path(__file__).parent / "8f6880e"
NAMES = (
    "Fewest InputError Problem Result Salesman Snapshot Solution fewest_salesmen iterate read read_solution "
    "solve write"
)
CSA = {"population": 9, "theta": 0.5, "mutation": "mixed", "neighbours": 3, "local_search": "2-opt"}
RUN = {"seed": 2, "workers": 1, "time_limit": 60, "iterations": 2, "stagnation": 9, "until_exhausted": False}
STREET = [(0, 0), (1, 0), (2, 0), (6, 0), (10, 0)]


def keys_of(value):
    return {key: keys_of(inner) for key, inner in value.items()} if isinstance(value, dict) else None


def test_the_names():
    assert set(NAMES.split()) <= set(mtsp.__all__)
    assert issubclass(mtsp.InputError, ValueError)
    assert mtsp.errors.InputError is mtsp.InputError
    assert mtsp.Salesman._fields[:4] == ("name", "start", "end", "speed")


def test_a_problems_fields_and_a_solutions_measures():
    fields = {
        "depot": "Yard",
        "names": ["Yard", "A", "B", "C", "Home"],
        "name": "street",
        "unit": "",
        "allow_idle": True,
        "rounding": "tsplib",
        "speed": 1,
        "service": 1,
        "open_routes": False,
        "team": [mtsp.Salesman("Ann", "Yard"), mtsp.Salesman(name="Bo", start="Home", end=None, speed=2)],
        "salesman_names": [],
        "max_stops": 2,
        "assigned": {"B": "Bo"},
    }
    matrix = [[abs(a - b) for a, _ in STREET] for b, _ in STREET]
    for problem in (
        mtsp.Problem.from_coordinates(STREET, salesmen=2, geographic=False, **fields),
        mtsp.Problem.from_matrix(matrix, salesmen=2, **fields),
        mtsp.Problem.from_coordinates(STREET, 2).replace(**fields),
    ):
        assert all(hasattr(problem, name) for name in (*fields, "salesmen", "length_unit", "notes"))
        solution = mtsp.Solution(problem, [[1], [3, 2]])
        # Ann: 2 to drive and 1 stop. Bo: 16 at speed 2, and 2 stops.
        assert (solution.lengths, solution.max, solution.total) == ((3, 10), 10, 13)
        assert (solution.routes[1], solution.path(1)) == ((3, 2), (4, 3, 2, 4))
        assert solution.legs(1).tolist() == [4, 4, 8]
        assert [times.tolist() for times in solution.schedule(1)] == [[0, 2, 5, 10], [0, 3, 6, 10]]


@pytest.mark.parametrize("algorithm", ["auto", "csa", "hybrid"])
def test_every_algorithm_takes_and_reports_every_setting(algorithm):
    problem = mtsp.read("figure1", salesmen=3)
    start = mtsp.solve(problem, iterations=0).solution
    result = mtsp.solve(problem, algorithm=algorithm, start=start, **RUN, **CSA)
    assert isinstance(result, mtsp.Result)
    assert {name: getattr(result.settings, name) for name in RUN | CSA} == RUN | CSA
    assert result.settings.algorithm == algorithm.replace("auto", "csa")
    assert {"iteration", "seconds", "max", "total"} <= set(result.history[0]._fields)
    *earlier, last = mtsp.iterate(problem, algorithm=algorithm, start=start, **RUN, **CSA)
    assert (last.solution.routes, last.iterations) == (result.solution.routes, 2)
    assert (last.stopped_because, last.optimal) == ("iterations", last.lower_bound == last.solution.max)
    for snapshot in earlier:
        assert isinstance(snapshot, mtsp.Snapshot)
        assert (snapshot.stopped_because, snapshot.seconds >= 0) == (None, True)
        assert snapshot.lower_bound <= snapshot.solution.max


def test_the_fewest_salesmen():
    fewest = mtsp.fewest_salesmen(mtsp.Problem.from_coordinates(STREET, service=1), limit=22, iterations=20)
    assert isinstance(fewest, mtsp.Fewest)
    assert (fewest.solution.problem.salesmen, fewest.limit, fewest.proved in (True, False)) == (2, 22, True)


def test_reading_takes_every_option_of_the_command_line():
    flags = json.loads((FILES / "flags.json").read_text())["evaluate"].split()
    special = {"-m": {}, "--json": {}, "--open": {"open_routes": True}, "--allow-idle": {"allow_idle": True}}
    special |= {"--rounding": {"rounding": "none"}}
    options = [special.get(flag, {flag[2:].replace("-", "_"): None}) for flag in flags]
    assert mtsp.read("figure1", **{name: value for one in options for name, value in one.items()}).open_routes


@pytest.mark.parametrize(("command", "flags"), json.loads((FILES / "flags.json").read_text()).items())
def test_the_flags(cli, monkeypatch, command, flags):
    monkeypatch.setenv("COLUMNS", "200")
    printed = cli(command, "--help")
    assert printed.code == 0
    assert set(flags.split()) <= set(re.findall(r"-[-\w]+", printed.out))


@pytest.mark.parametrize("algorithm", ["csa", "hybrid"])
def test_the_json_keys(cli, algorithm):
    day = ("-m", 3, "--speed", 30, "--start-time", "08:00", "--iterations", 2, "-p", 10)
    now = keys_of(cli("solve", FILES / "stops.csv", *day, "--algorithm", algorithm, "--json").json)
    for key, inner in keys_of(json.loads((FILES / "routes.json").read_bytes())).items():
        assert set(inner or ()) <= set(now[key] or ())


def test_a_results_settings_repeat_it_as_a_dataclass():
    problem = mtsp.read("uniform50")
    result = mtsp.solve(problem, iterations=2, seed=3)
    assert mtsp.solve(problem, **dataclasses.asdict(result.settings)).solution == result.solution
    assert dataclasses.replace(result.settings, seed=4).seed == 4
