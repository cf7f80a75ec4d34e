"""The form that makes a plan, and the files that let the command line run it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import streamlit as st

from mtsp import InputError, Problem
from mtsp.experiments.design import DEFAULT, Design
from mtsp.experiments.results import HEADER, JOURNAL, TABLE, TOML
from mtsp.io import datasets
from mtsp.io.read.options import File
from mtsp.solvers.algorithm import Setting
from mtsp.solvers.registry import ALGORITHMS, settings_of

from ..desk import desk_of
from .background import cores_for_runs, duration_text

POPULATIONS = (5, 10, 20, 50, 100, 200, 500)
THETAS = (0.05, 0.1, 0.2, 0.3, 0.5, 0.8)
_MOST_SALESMEN, _IN_A_ROW = 50, 4
_START_SECONDS, _OVERHEAD_SECONDS = 3.0, 0.01


@dataclass(frozen=True)
class Proposal:
    design: Design
    problem: Problem
    files: dict[str, bytes]
    """The user's own files that the plan names."""

    def estimate(self) -> str:
        runs, cores = len(self.design), cores_for_runs()
        seconds = _START_SECONDS + -(-runs // cores) * (self.design.stop["time_limit"] + _OVERHEAD_SECONDS)
        return f"{runs:,} runs, {cores} at a time: about **{duration_text(seconds)}**."


def choose_proposal(problem: Problem, *, disabled: bool) -> Proposal:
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
    table: dict[str, Any] = {
        "population": populations,
        "theta": thetas,
        "seeds": seeds,
        "time_limit": seconds,
    }
    with st.expander("Other algorithms, settings and problems"):
        table |= _further_axes(problem, instance, kept)
    if "csa" not in table["algorithm"]:
        del table["population"], table["theta"]
    return Proposal(Design.from_table(table | {"problem": options}), problem, files)


def _further_axes(problem: Problem, instance: str, kept: Callable[[str], dict[str, Any]]) -> dict[str, Any]:
    wide, middle, right = st.columns([2, 2, 1], gap="medium")
    titles = {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
    line = "Besides CSA and hybrid, these are our reconstructions of the paper's rivals."
    algorithms = wide.multiselect(
        "Algorithms", titles, ["csa"], titles.__getitem__, help=line, **kept("algorithm")
    )
    if not algorithms:
        raise InputError("Choose at least one algorithm.")
    # A plan reads all its instances alike, which a user's file may not allow.
    entries = (
        (*datasets.samples(), *datasets.public_instances()) if desk_of("solve").document.origin.name else ()
    )
    names = [entry.name for entry in entries if entry.name != instance]
    others = middle.multiselect("More instances", names, placeholder="None", **kept("instances"))
    counts = [m for m in range(1, _MOST_SALESMEN + 1) if m != problem.salesmen]
    more = right.multiselect("More values of m", counts, placeholder="None", **kept("salesmen"))
    axes = {"algorithm": algorithms, "instances": [instance, *others], "salesmen": [problem.salesmen, *more]}
    settings = [
        setting
        for setting in settings_of(*algorithms).values()
        if setting.name not in ("population", "theta")
    ]
    for count, setting in enumerate(settings):
        if count % _IN_A_ROW == 0:
            row = st.columns(_IN_A_ROW, gap="medium")
        choices: dict[Any, str] = (
            {True: "On", False: "Off"} if setting.kind is bool else dict(setting.choices)
        )
        values = row[count % _IN_A_ROW].multiselect(
            setting.label,
            choices,
            format_func=lambda value, words=choices: words.get(value, value),
            help=setting.help,
            placeholder="The default" if choices else "The default, or type values",
            accept_new_options=not choices,
            **kept(setting.name),
        )
        if values:
            axes[setting.name] = values if choices else [_number(setting, text) for text in values]
    return axes


def _number(setting: Setting, text: str) -> Any:
    try:
        return setting.kind(text)
    except ValueError:
        return text  # The plan says what is wrong with it.


def _source(problem: Problem) -> tuple[str, dict[str, Any], dict[str, bytes]]:
    """How `mtsp experiment` gets at the sidebar's problem."""
    state = desk_of("solve").document
    origin = state.origin
    files: dict[str, bytes] = {}
    options = {
        name: value for name, value in vars(origin.options).items() if name != "located" and value != ()
    }
    options |= {"ignore": list(origin.options.ignore)} if origin.options.ignore else {}

    def attach(file: File, folder: str) -> str:
        path = PurePath(file.name).name
        if path in (*files, HEADER, JOURNAL, TOML, TABLE):
            path = f"{folder}/{path}"
        files[path] = file.data
        return path

    if origin.options.coordinates is not None:
        options["coordinates"] = attach(origin.options.coordinates, "coordinates")
    if team_file := options.pop("team_file"):
        options["team"] = attach(team_file, "team")
    options |= {"depot": problem.depot, "allow_idle": problem.allow_idle, "rounding": problem.rounding}
    options |= {rule.name: state.opened.choices[rule.name] for rule in problem.rules if rule.outlasts_places}
    options |= {rule: False for rule in ("loads", "windows") if state.opened.choices[rule] in (False, {}, ())}
    if problem.capacity:
        options["capacity"] = ",".join(f"{measure}={most!r}" for measure, most in problem.capacity.items())
    options = {name: value for name, value in options.items() if value is not None}
    # One time for all stops, or none, must overrule the file's column.
    if not isinstance(problem.service, tuple) and (problem.service or "service_column" in state.rule_columns):
        options["service"] = problem.service
    return attach(origin.file, "instance") if origin.file else origin.name or problem.name, options, files
