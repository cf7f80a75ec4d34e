"""A recording as one file: a zip of `run.json` and raw arrays, each under the zip's checksum."""

import json
import math
from typing import Any

import numpy as np

from mtsp.bounds.proof import Certificate
from mtsp.engine.history import MOST_POINTS
from mtsp.engine.snapshot import Progress, Result
from mtsp.engine.stop import EXPLANATIONS
from mtsp.io.archive import as_members, from_members, opening, unzipped, zipped
from mtsp.model.problem import Problem
from mtsp.solvers.csa.sequence import RELOAD, to_solution
from mtsp.solvers.interface import Parentage
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError, check_version, one_of, whole_number
from mtsp.teaching.replay.recorder import MOST_IMPROVEMENTS, Improvement, Recording

EXTENSION = "mtsprun"
FORMAT, VERSION = "mtsp run", 2
MOST_BYTES = 500_000_000
"""Unpacked. The largest matrix takes 200 MB, and as much for its distances."""


def save(recording: Recording) -> bytes:
    head = {"format": FORMAT, "version": VERSION, "problem": recording.result.solution.problem.saved_fields()}
    return zipped(as_members("run.json", head | without_its_problem(recording)))


def is_a_run(data: bytes) -> bool:
    return data.startswith(b"PK") and b"run.json" in data[-2000:]


def without_its_problem(recording: Recording) -> dict[str, Any]:
    result = recording.result
    return {
        "certificate": result.certificate,
        "settings": result.settings.as_dict(),
        "lower_bound": repr(float(result.lower_bound)),
        "stopped_because": result.stopped_because,
        "fairness_cost": result.fairness_cost,
        "progress_columns": Progress._fields,
        "history": np.array(result.history, float),
        "improvement_count": recording.improvement_count,
        "improvements": [
            {
                "progress": np.array(kept.progress, float),
                "sequence": kept.sequence,
                "origin": kept.origin and vars(kept.origin),
            }
            for kept in recording.improvements
        ],
    }


def load(data: bytes, filename: str = "The file") -> Recording:
    """Open a saved run. Its routes are checked and measured again."""
    if not data.startswith(b"PK"):
        raise InputError(f"{filename} is not a saved run (.{EXTENSION}).")
    with opening(filename, "run.json"):
        members = unzipped(data, MOST_BYTES)
        if "run.json" not in members:
            raise InputError("it holds no run.json, so it is not a saved run.")
        _check_version(json.loads(bytes(members["run.json"])))
        document = from_members("run.json", members)
        return recording_of(document, Problem.from_dict(document["problem"]))


def _check_version(document: dict[str, Any]) -> None:
    one_of("its format", document["format"], (FORMAT,))
    check_version(document["version"], VERSION)


def recording_of(document: dict[str, Any], problem: Problem) -> Recording:
    columns, proof = document["progress_columns"], document.get("certificate")
    whole_number("the length of its history", len(document["history"]), 1, MOST_POINTS + 1)
    whole_number("the number of its solutions", len(document["improvements"]), 1, MOST_IMPROVEMENTS)
    one_of("its reason to stop", document["stopped_because"] or "user", tuple(EXPLANATIONS))
    history = tuple(_progress(columns, row) for row in document["history"])
    improvements = tuple(_improvement(problem, columns, item) for item in document["improvements"])
    best = improvements[-1]
    if (best.progress.max, best.progress.total) != (history[-1].max, history[-1].total):
        raise InputError("its history does not end at its best routes.")
    result = Result(
        to_solution(problem, best.sequence),
        float(document["lower_bound"]),
        history[-1],
        best.origin,
        document["stopped_because"],
        proof and Certificate(proof[0], np.array(proof[1], np.int32), *proof[2:]),
        None if (cost := document.get("fairness_cost")) is None else float(cost),
        settings=Settings.among({"then": "total", **document["settings"]}),
        history=history,
    )
    count = whole_number("its count of improvements", document["improvement_count"], len(improvements))
    return Recording(result, improvements, count)


def _progress(columns: list[str], row: np.ndarray) -> Progress:
    kinds = Progress.__annotations__
    return Progress(**{name: kinds[name](value) for name, value in zip(columns, row, strict=True)})


def _improvement(problem: Problem, columns: list[str], item: dict[str, Any]) -> Improvement:
    progress, sequence = _progress(columns, item["progress"]), _sequence(problem, item["sequence"])
    solution = to_solution(problem, sequence)
    if not (math.isclose(solution.max, progress.max) and math.isclose(solution.total, progress.total)):
        raise InputError(f"the routes of iteration {progress.iteration} do not have their recorded length.")
    if (origin := item["origin"]) is not None:
        first, last = (whole_number("a position", at, 0, len(sequence) - 1) for at in origin["pair"])
        parent, mutated = _sequence(problem, origin["parent"]), _sequence(problem, origin["mutated"])
        origin = Parentage(parent, (first, last), mutated)
    return Improvement(progress, sequence, origin)


def _sequence(problem: Problem, places: list[int]) -> Ints:
    """Kernels check no bounds, so nothing but a true S may reach them."""
    stops = set(problem.crew.stops.tolist())
    served = stops.intersection(places) if problem.allow_unserved else stops
    expected = sorted([*served, *[problem.depot] * problem.salesmen])
    visited = [place for place in places if not (problem.reloads and place == RELOAD)]
    if sorted(visited) != expected or places[0] != problem.depot:
        raise InputError("one of its solutions does not visit every stop once.")
    return np.array(places, np.int32)
