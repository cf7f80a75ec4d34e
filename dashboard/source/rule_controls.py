"""A widget for each rule that both Solve and Plan offer."""

from typing import Any

import streamlit as st

from mtsp.model.measures import matched

from ..binding import bound
from ..text import escape
from .state import SourceState


def chosen(state: SourceState, rule: str) -> dict[str, Any]:
    """The arguments of a widget that shows a rule and changes it."""
    value = state.shown(rule)
    shown = None if isinstance(value, tuple) else value
    return bound(f"crew-{rule}", shown, lambda new: state.choose(**{rule: new}))


def speed(state: SourceState) -> None:
    if state.problem.roads:
        return
    label, line = "Speed", "Distance per unit of time. Routes are then measured in time."
    if state.problem.on_the_globe:
        label, line = "Speed, km/h", "As the crow flies, so below your speed on the road."
    line += " A team's own speeds come first."
    _number(label, line, "None", chosen(state, "speed"))


def service(state: SourceState) -> None:
    problem, (column, *_) = state.problem, state.rule_columns.get("service_column", [""])
    unit = "min" if problem.on_the_globe else problem.length_unit
    line = f"The time at every stop, {f'in {escape(unit)}' if unit else 'in the unit of the routes'}."
    if column:
        line += f" Leave it empty to use the file's column {escape(column)}."
    hint = "File's" if column or isinstance(problem.service, tuple) else unit or "0"
    typed = None if isinstance(state.choices["service"], tuple) else state.choices["service"]
    _number("At a stop", line, hint, bound("crew-service", typed, lambda new: state.choose(service=new)))


def most_stops(state: SourceState) -> None:
    line = "The most stops that one salesman may serve."
    st.number_input(
        "Most stops", value=None, step=1, placeholder="Any", help=line, **chosen(state, "max_stops")
    )


def open_routes(state: SourceState) -> None:
    st.checkbox("Open routes", help="A route ends at its last stop.", **chosen(state, "open_routes"))


def capacities(state: SourceState) -> None:
    """One for each measure of the loads."""
    measures = state.problem.day.measures
    now = matched("The capacity", state.problem.capacity, measures)
    for measure in measures:

        def change(amount: float | None, measure: str = measure) -> None:
            amounts = {name: most for name, most in (now | {measure: amount}).items() if most is not None}
            state.choose(capacity=amounts)

        label = f"Capacity, {escape(measure)}" if measure else "Capacity"
        _number(
            label, "What each can carry.", "Any", bound(f"crew-capacity-{measure}", now.get(measure), change)
        )


def switches(state: SourceState) -> None:
    """Only for what the file has."""
    columns = state.rule_columns
    for rule, label, options in (
        ("loads", "Loads", {"load_column"}),
        ("windows", "Windows and shifts", {"earliest_column", "latest_column", "window_column"}),
    ):
        choice = state.choices[rule]
        has_shifts = rule == "windows" and any(member.shift for member in state.team)
        if (options & columns.keys() or has_shifts or choice is False) and (choice is True or not choice):

            def switch(is_on: bool, rule: str = rule) -> None:
                state.choose(**{rule: None if is_on else False})

            line = "From your file. Switch it off to plan without them."
            st.toggle(label, help=line, **bound(f"crew-{rule}", choice in (None, True), switch))


def _number(label: str, line: str, hint: str, binding: dict[str, Any]) -> None:
    st.number_input(label, value=None, step=1.0, format="%g", placeholder=hint, help=line, **binding)
