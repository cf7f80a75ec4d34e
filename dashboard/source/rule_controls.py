"""The widgets for a problem's rules, on all pages."""

from functools import partial
from typing import Any

import streamlit as st

from mtsp.io.read.options import WINDOW_COLUMNS
from mtsp.io.read.rules.limits import AMOUNTS
from mtsp.model.clock import Clock
from mtsp.model.measures import matched
from mtsp.support.limits import MOST_SALESMEN
from mtsp.support.options import Option

from ..binding import bound
from ..controls import control
from ..desk import Desk
from ..text import escape
from .amounts import amount_as_typed, typed_amount

LOOKS: dict[str, dict[str, Any]] = {
    "salesmen": {"help": "m: the number of routes.", "min_value": 1, "max_value": MOST_SALESMEN},
    "allow_idle": {"help": "A salesman may stay at the depot. Otherwise each gets a stop."},
    "max_stops": {"placeholder": "Any"},
    "shift": {"placeholder": "Such as 8:00-17:00"},
    "speed": {
        "help": "In km/h for latitudes and longitudes, as the crow flies: so below your speed on the road. "
        "Otherwise distance per unit of time. A team's own speeds come first.",
        "placeholder": "None",
    },
}
"""Where a widget differs from its option."""
FURTHER = {
    "break_time": ("Break", "30 min", "One break, at a stop or on the way."),
    "break_window": (
        "Break starts",
        "12:00-13:30",
        "A route that ends by then, or starts later, has no break.",
    ),
    "max_duration": ("Most hours", "6 h", "For a whole route."),
    "max_distance": ("Most distance", "120 km", "For a whole route."),
    "max_trip_distance": ("Range", "40 km", "For each trip, between two visits to the base."),
}
"""Rules that few need, for all or in a team's table: a label, an example and a line of help."""
_WRITTEN = FURTHER | {"reload_time": ("Each reload takes", "15 min", "To unload and load at the base.")}


def show_rules(desk: Desk, *names: str, **look: Any) -> None:
    for name in names:
        own = {"speed": _speed, "service": _service, "capacity": _capacities}.get(name)
        own = _written if name in _WRITTEN else own
        own(desk, name) if own else _rule(desk, name, **look)


def show_switches(desk: Desk) -> None:
    """Only for what the file has."""
    document, row = desk.document, st.container(horizontal=True)
    columns, has_shifts = document.rule_columns, any(member.shift for member in document.team)
    for rule, label, is_there in (
        ("loads", "Loads", columns.keys() & {"load_column", "pickup_column"}),
        ("windows", "Windows and shifts", has_shifts or columns.keys() & WINDOW_COLUMNS.values()),
    ):
        choice, switch = document.choices[rule], partial(_switch, desk, rule)
        if (is_there or choice is False) and (choice is True or not choice):
            line = "From your file. Switch it off to plan without them."
            row.toggle(label, help=line, **bound(f"crew-{rule}", choice in (None, True), switch))


def as_typed(times: Any, clock: Clock) -> str:
    """A moment or a shift, as a user would type it."""
    if isinstance(times, tuple):
        first, last = (as_typed(end, clock) for end in times)
        return f"{first}-{last}" if first and last else f"from {first}" if first else f"until {last}"
    if isinstance(times, float):
        return clock.text(times) if clock.tells_the_time else repr(times)
    return times.removesuffix(":00") if times and times.count(":") == 2 and "-" not in times else times or ""


def _rule(desk: Desk, name: str, **look: Any) -> None:
    def change(new: Any) -> None:
        desk.choose(**{name: new.strip() or None if isinstance(new, str) else new})

    value = desk.document.choices[name] if name == "service" else desk.document.shown(name)
    if name in ("shift", "start_time"):
        value = as_typed(value, Clock(desk.problem.length_unit))
    binding = bound(f"crew-{name}", None if isinstance(value, tuple) else value, change)
    control(name, **LOOKS.get(name, {}) | look, **binding)


def _written(desk: Desk, name: str) -> None:
    def change(text: str) -> None:
        text = text.strip()
        desk.choose(**{name: (typed_amount(name, text, problem) if name in AMOUNTS else text) or None})

    problem, value, (label, example, line) = desk.problem, desk.document.shown(name) or None, _WRITTEN[name]
    text = (
        amount_as_typed(name, value, problem)
        if name in AMOUNTS
        else as_typed(value, Clock(problem.length_unit))
    )
    st.text_input(label, help=line, placeholder=f"Such as {example}", **bound(f"crew-{name}", text, change))


def _switch(desk: Desk, rule: str, is_on: bool) -> None:
    desk.choose(**{rule: None if is_on else False})


def _speed(desk: Desk, name: str) -> None:
    if not desk.problem.roads:
        _rule(desk, name, label="Speed, km/h" if desk.problem.on_the_globe else "Speed")


def _service(desk: Desk, name: str) -> None:
    problem, (column, *_) = desk.problem, desk.document.rule_columns.get("service_column", [""])
    unit = "min" if problem.on_the_globe else problem.length_unit
    line = f"The time at every stop, {f'in {escape(unit)}' if unit else 'in the unit of the routes'}."
    if column:
        line += f" Leave it empty to use the file's column {escape(column)}."
    hint = "File's" if column or isinstance(problem.service, tuple) else unit or "0"
    _rule(desk, name, help=line, placeholder=hint)


def _capacities(desk: Desk, name: str) -> None:
    """One for each measure of the loads."""

    def change(measure: str, amount: float | None) -> None:
        desk.choose(
            capacity={own: most for own, most in (now | {measure: amount}).items() if most is not None}
        )

    now = matched("The capacity", desk.problem.capacity, desk.problem.day.measures)
    for measure in desk.problem.day.measures:
        label = f"Capacity, {escape(measure)}" if measure else "Capacity"
        binding = bound(f"crew-{name}-{measure}", now.get(measure), partial(change, measure))
        control(Option(name, float, label, "What each can carry."), placeholder="Any", **binding)
