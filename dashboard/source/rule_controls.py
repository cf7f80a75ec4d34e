"""A widget for each rule that both Solve and Plan offer."""

from typing import Any

import streamlit as st

from mtsp.model.measures import matched

from ..binding import bound
from ..desk import Desk
from ..text import escape


def chosen(desk: Desk, rule: str) -> dict[str, Any]:
    """The arguments of a widget that shows a rule and changes it."""
    value = desk.document.shown(rule)
    shown = None if isinstance(value, tuple) else value
    return bound(f"crew-{rule}", shown, lambda new: desk.choose(**{rule: new}))


def speed(desk: Desk) -> None:
    if desk.problem.roads:
        return
    label, line = "Speed", "Distance per unit of time. Routes are then measured in time."
    if desk.problem.on_the_globe:
        label, line = "Speed, km/h", "As the crow flies, so below your speed on the road."
    line += " A team's own speeds come first."
    _number(label, line, "None", chosen(desk, "speed"))


def service(desk: Desk) -> None:
    problem, (column, *_) = desk.problem, desk.document.rule_columns.get("service_column", [""])
    unit = "min" if problem.on_the_globe else problem.length_unit
    line = f"The time at every stop, {f'in {escape(unit)}' if unit else 'in the unit of the routes'}."
    if column:
        line += f" Leave it empty to use the file's column {escape(column)}."
    hint = "File's" if column or isinstance(problem.service, tuple) else unit or "0"
    typed = None if isinstance(desk.document.choices["service"], tuple) else desk.document.choices["service"]
    _number("At a stop", line, hint, bound("crew-service", typed, lambda new: desk.choose(service=new)))


def most_stops(desk: Desk) -> None:
    line = "The most stops that one salesman may serve."
    st.number_input(
        "Most stops", value=None, step=1, placeholder="Any", help=line, **chosen(desk, "max_stops")
    )


def open_routes(desk: Desk) -> None:
    st.checkbox("Open routes", help="A route ends at its last stop.", **chosen(desk, "open_routes"))


def capacities(desk: Desk) -> None:
    """One for each measure of the loads."""
    measures = desk.problem.day.measures
    now = matched("The capacity", desk.problem.capacity, measures)
    for measure in measures:

        def change(amount: float | None, measure: str = measure) -> None:
            amounts = {name: most for name, most in (now | {measure: amount}).items() if most is not None}
            desk.choose(capacity=amounts)

        label = f"Capacity, {escape(measure)}" if measure else "Capacity"
        _number(
            label, "What each can carry.", "Any", bound(f"crew-capacity-{measure}", now.get(measure), change)
        )


def switches(desk: Desk) -> None:
    """Only for what the file has."""
    columns = desk.document.rule_columns
    for rule, label, options in (
        ("loads", "Loads", {"load_column"}),
        ("windows", "Windows and shifts", {"earliest_column", "latest_column", "window_column"}),
    ):
        choice = desk.document.choices[rule]
        has_shifts = rule == "windows" and any(member.shift for member in desk.document.team)
        if (options & columns.keys() or has_shifts or choice is False) and (choice is True or not choice):

            def switch(is_on: bool, rule: str = rule) -> None:
                desk.choose(**{rule: None if is_on else False})

            line = "From your file. Switch it off to plan without them."
            st.toggle(label, help=line, **bound(f"crew-{rule}", choice in (None, True), switch))


def _number(label: str, line: str, hint: str, binding: dict[str, Any]) -> None:
    st.number_input(label, value=None, step=1.0, format="%g", placeholder=hint, help=line, **binding)
