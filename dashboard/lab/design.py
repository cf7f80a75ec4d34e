"""The form that makes a plan, and the files that let the command line run it."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import streamlit as st

from mtsp import Problem
from mtsp.experiments.plan import DEFAULT, Plan
from mtsp.experiments.results import HEADER, JOURNAL, PLAN, TABLE
from mtsp.io.read.options import File

from ..source.state import rule_columns, source_state
from .background import cores_for_runs, duration_text

POPULATIONS = (5, 10, 20, 50, 100, 200, 500)
THETAS = (0.05, 0.1, 0.2, 0.3, 0.5, 0.8)
_START_SECONDS, _OVERHEAD_SECONDS = 3.0, 0.01


@dataclass(frozen=True)
class Design:
    plan: Plan
    problem: Problem
    files: dict[str, bytes]
    """The user's own files that the plan names."""

    def estimate(self) -> str:
        runs, cores = len(self.plan), cores_for_runs()
        seconds = _START_SECONDS + -(-runs // cores) * (self.plan.stop["time_limit"] + _OVERHEAD_SECONDS)
        return f"{runs:,} runs, {cores} at a time: about **{duration_text(seconds)}**."


def choose_design(problem: Problem, *, disabled: bool) -> Design:
    def kept(name: str) -> dict[str, Any]:
        return {"key": f"experiment-{name}", "persist_state": "session", "disabled": disabled}

    def span(label: str, name: str, steps: tuple[Any, ...], first: tuple[Any, Any], line: str) -> list[Any]:
        default = getattr(DEFAULT, name)
        low, high = st.select_slider(
            label, steps, first, help=f"{line} The default, {default}, always takes part.", **kept(name)
        )
        return [step for step in steps if low <= step <= high or step == default]

    columns = st.columns([3, 3, 2, 2], gap="medium")
    with columns[0]:
        populations = span("Range of p", "population", POPULATIONS, (10, 50), "CSA's population.")
    with columns[1]:
        thetas = span("Range of θ", "theta", THETAS, (0.1, 0.3), "The share that survives an iteration.")
    line = "Runs of each setting. It takes five or more to tell a gain from luck."
    seeds = columns[2].number_input("Seeds", 1, 100, 6, help=line, **kept("seeds"))
    line = "Every setting gets the same time. Choose what you would wait for one answer."
    seconds = columns[3].number_input(
        "Seconds a run", 0.05, 3600.0, 0.5, 0.5, "%g", help=line, **kept("seconds")
    )
    instance, options, files = _source(problem)
    table = {"population": populations, "theta": thetas, "seeds": seeds, "time_limit": seconds}
    plan = Plan.from_table({"instances": instance, "salesmen": problem.salesmen, **table, "problem": options})
    return Design(plan, problem, files)


def _source(problem: Problem) -> tuple[str, dict[str, Any], dict[str, bytes]]:
    """How `mtsp experiment` gets at the sidebar's problem."""
    origin = source_state().origin
    files: dict[str, bytes] = {}
    options = {name: value for name, value in vars(origin.options).items() if value is not None}

    def attach(file: File, folder: str) -> str:
        path = PurePath(file.name).name
        if path in (*files, HEADER, JOURNAL, PLAN, TABLE):
            path = f"{folder}/{path}"
        files[path] = file.data
        return path

    if origin.options.coordinates is not None:
        options["coordinates"] = attach(origin.options.coordinates, "coordinates")
    options |= {"depot": problem.depot, "allow_idle": problem.allow_idle, "rounding": problem.rounding}
    options |= {rule.name: rule.saved(problem) for rule in problem.rules if rule.outlasts_places}
    # One time for all stops, or none, must overrule the file's column.
    if not isinstance(problem.service, tuple) and (problem.service or rule_columns()[0]):
        options["service"] = problem.service
    return attach(origin.file, "instance") if origin.file else origin.name or problem.name, options, files
