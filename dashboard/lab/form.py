"""The form that designs an experiment."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mtsp.documents.lab.form import RANGES
from mtsp.experiments.design import DEFAULT
from mtsp.io import datasets
from mtsp.solvers.registry import ALGORITHMS, settings_of

Field = Callable[..., dict[str, Any]]
"""For the name of one of a document's values: the arguments that bind a widget to it."""
_MOST_SALESMEN, _IN_A_ROW = 50, 4


def show_form(field: Field) -> None:
    columns = st.columns([3, 3, 2, 2], gap="medium")
    for column, name, label, line in (
        (columns[0], "population", "Range of p", "CSA's population."),
        (columns[1], "theta", "Range of θ", "The share that survives an iteration."),
    ):
        line += f" The default, {getattr(DEFAULT, name)}, always takes part."
        steps = RANGES[name]
        column.select_slider(label, steps, (steps[0], steps[-1]), help=line, **field(name, tuple))
    line = "Runs of each setting. It takes five or more to tell a gain from luck."
    columns[2].number_input("Seeds", 1, 100, help=line, **field("seeds", int))
    line = "Every setting gets the same time. Choose what you would wait for one answer."
    columns[3].number_input(
        "Seconds a run", 0.05, 3600.0, step=0.5, format="%g", help=line, **field("time_limit", float)
    )
    with st.expander("Other algorithms, settings and problems"):
        _show_further_axes(field)


def _show_further_axes(field: Field) -> None:
    wide, middle, right = st.columns([2, 2, 1], gap="medium")
    titles = {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
    line = "Besides CSA and hybrid, these are our reconstructions of the paper's rivals."
    algorithms = wide.multiselect(
        "Algorithms", titles, format_func=titles.__getitem__, help=line, **field("algorithm")
    )
    names = [entry.name for entry in (*datasets.samples(), *datasets.public_instances())]
    line = "Each keeps its own depot and rules, and a day its own m."
    middle.multiselect("More instances", names, placeholder="None", help=line, **field("instances"))
    right.multiselect(
        "More values of m", range(1, _MOST_SALESMEN + 1), placeholder="None", **field("salesmen")
    )
    settings = [own for name, own in settings_of(*algorithms).items() if algorithms and name not in RANGES]
    for count, setting in enumerate(settings):
        if count % _IN_A_ROW == 0:
            row = st.columns(_IN_A_ROW, gap="medium")
        choices: dict[Any, str] = (
            {True: "On", False: "Off"} if setting.kind is bool else dict(setting.choices)
        )
        row[count % _IN_A_ROW].multiselect(
            setting.label,
            choices,
            format_func=lambda value, words=choices: words.get(value, value),
            help=setting.help,
            placeholder="The default" if choices else "The default, or type values",
            accept_new_options=not choices,
            **field(setting.name),
        )
