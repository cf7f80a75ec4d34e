import io
import json
import zipfile
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest

from mtsp import InputError, Problem, Salesman
from mtsp.teaching.lessons.examples import random_instance
from mtsp.teaching.replay import saved
from mtsp.teaching.replay.deck import replay_deck

VERSION_1 = (Path(__file__).parents[2] / "released" / "8f6880e" / "early.mtsprun").read_bytes()


def closed_legs():
    matrix = np.random.default_rng(1).random((12, 12))
    matrix[3, 4] = np.inf
    return Problem.from_matrix(matrix, 3, depot=2, allow_idle=True, unit="min", notes=("One-way.",))


def named():
    points = np.random.default_rng(1).random((9, 2)) + np.array([48, 11])
    names, columns = [f"Straße {k}" for k in range(9)], {"float64": tuple("abcdefghi")}
    return Problem.from_coordinates(
        points, 2, geographic=True, names=names, columns=columns, rounding="tsplib"
    )


def timed_and_open():
    return random_instance(30, 3, 1).replace(
        speed=2, service=range(31), open_routes=True, salesman_names=["Al"]
    )


def with_a_team():
    team = [Salesman("Ann", 5, 2, speed=3), Salesman("Bo", 1), Salesman("Cy", 0), Salesman("Off duty", 9)]
    return random_instance(30, 3, 1).replace(team=team, salesmen=3, speed=2, assigned={7: "Bo"}, max_stops=10)


def edited(change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(VERSION_1)) as old, zipfile.ZipFile(packed, "w") as new:
        document = json.loads(old.read("run.json"))
        change(document)
        for name in old.namelist():
            new.writestr(name, json.dumps(document) if name == "run.json" else old.read(name))
    return packed.getvalue()


@pytest.mark.parametrize(
    "make", [closed_legs, named, timed_and_open, with_a_team, lambda: random_instance(50, 3, 1)]
)
def test_a_saved_run_opens_as_it_was(record, make):
    recording = record(make(), algorithm="auto", seed=2**70, theta=0.3)
    opened = saved.load(saved.save(recording))
    old, new = recording.result, opened.result
    for field in fields(Problem):
        np.testing.assert_equal(
            getattr(new.solution.problem, field.name), getattr(old.solution.problem, field.name)
        )
    assert (new.settings, new.history, new.lower_bound) == (old.settings, old.history, old.lower_bound)
    assert (new.solution.routes, new.stopped_because) == (old.solution.routes, old.stopped_because)
    assert replay_deck(opened).to_json() == replay_deck(recording).to_json()


def test_a_file_of_version_1_still_opens():
    recording = saved.load(VERSION_1)
    result = recording.result
    assert (result.solution.problem.size, result.settings.seed, result.iterations) == (41, 7, 20)
    assert result.solution.max == pytest.approx(248.002128)
    assert len(recording.improvements) == 4
    assert len(replay_deck(recording).steps) == 21


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda run: run.update(version=3, problem="anything"), "version '3', and this mtsp reads up to 2"),
        (lambda run: run.update(format="routes"), "format"),
        (lambda run: run.pop("history"), r"a part is missing \(history\)"),
        (lambda run: run.update(improvements=[]), "number of its solutions"),
        (lambda run: run["improvements"].pop(), "does not end at its best"),
        (lambda run: run["problem"].update(name=5), "name must be a str"),
        (lambda run: run["problem"].update(metric="manhattan"), "do not have their recorded length"),
        (lambda run: run["problem"]["coordinates"].update(shape=[10**9, 2]), "damaged"),
        (lambda run: run["settings"].update(theta=7), "θ"),
        (lambda run: run["improvements"][0]["sequence"].pop(), "every stop once"),
        (lambda run: run["improvements"][-1]["origin"]["mutated"].append(10**6), "every stop once"),
        (lambda run: run["improvements"][-1]["origin"].update(pair=[0, 999]), "a position"),
    ],
)
def test_a_changed_file_is_refused(change, complaint):
    with pytest.raises(InputError, match=f"^mine.mtsprun .*{complaint}"):
        saved.load(edited(change), "mine.mtsprun")


def test_damage_is_refused_or_touches_nothing_that_is_read():
    whole, refused = saved.load(VERSION_1).result, 0
    for at in range(0, len(VERSION_1), 7):
        with pytest.raises(InputError):
            saved.load(VERSION_1[:at])
        try:
            result = saved.load(VERSION_1[:at] + bytes([VERSION_1[at] ^ 0x55]) + VERSION_1[at + 1 :]).result
        except InputError:
            refused += 1
        else:
            assert (result.history, result.solution.routes) == (whole.history, whole.solution.routes)
    assert refused > len(VERSION_1) // 14


def test_a_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(saved, "MOST_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        saved.load(VERSION_1)
