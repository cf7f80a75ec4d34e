"""A teacher's link: an instance by its name, with m and the settings."""

from urllib.parse import urlencode

import streamlit as st

from mtsp import InputError
from mtsp.io import datasets
from mtsp.io.read.options import ReadOptions
from mtsp.solvers.registry import AUTO, settings_of
from mtsp.solvers.settings import RUN_OPTIONS, STOP_OPTIONS, Settings
from mtsp.support.limits import MOST_SALESMEN
from mtsp.support.options import Option
from mtsp.support.words import quoted

from ..controls import apply_settings
from ..keeping.arrival import PARAMETER
from ..source.opened import ProblemSource
from ..source.state import SourceState

_SHORT = {"population": "p", "salesmen": "m"}
_FOLLOWED = "link.followed"


def follow_link(state: SourceState) -> bool:
    """Before the controls are drawn. Says whether the address had a link that is new to this tab."""
    given = st.query_params.to_dict()
    if not given or PARAMETER in given or given == st.session_state.get(_FOLLOWED):
        return False
    st.session_state[_FOLLOWED] = given
    algorithm = given.get("algorithm", AUTO)
    fields = {
        own.name: _value(own, given[key])
        for own in _options(algorithm)
        if (key := _SHORT.get(own.name, own.name)) in given
    }
    apply_settings(**Settings(algorithm=algorithm, **fields).as_dict())
    if "sample" in given:
        names = {
            entry.name.casefold(): entry.name for entry in (*datasets.samples(), *datasets.public_instances())
        }
        if given["sample"].casefold() not in names:
            raise InputError(f"There is no sample or public instance called {quoted(given['sample'])}.")
        state.open(ProblemSource(names[given["sample"].casefold()]))
    if "m" in given and not state.complaint:
        salesmen = Option("m", int, "Salesmen", "", least=1, most=MOST_SALESMEN, what="m")
        state.choose(salesmen=salesmen.checked(_value(salesmen, given["m"])))
    return True


def link_to(state: SourceState, entrants: list[Settings]) -> str | None:
    """None where a link could not hold all that was chosen."""
    origin, choices = state.origin, state.opened.choices
    usual = {
        "depot": state.reading.places.depot,
        "rounding": "none",
        "allow_idle": False,
        "open_routes": False,
    }
    is_usual = all(value in (None, usual.get(name)) for name, value in choices.items() if name != "salesmen")
    if not (
        origin.name
        and len(entrants) == 1
        and is_usual
        and not origin.edits
        and origin.options == ReadOptions()
    ):
        return None
    mine, defaults = (
        entrants[0].as_dict(),
        {own.name: own.default for own in _options(entrants[0].algorithm)} | {"algorithm": AUTO},
    )
    fields = {"sample": origin.name, "salesmen": state.problem.salesmen} | {
        name: value
        for name, value in mine.items()
        if value is not None and (value != defaults[name] or name in ("population", "theta", "seed"))
    }
    query = urlencode({_SHORT.get(name, name): value for name, value in fields.items()})
    return f"{(st.context.url or '').rstrip('/')}/?{query}"


def _options(algorithm: str) -> tuple[Option, ...]:
    return (*RUN_OPTIONS, *STOP_OPTIONS, *settings_of(algorithm).values())


def _value(option: Option, text: str) -> object:
    try:
        return {"true": True, "false": False}[text.lower()] if option.kind is bool else option.kind(text)
    except (KeyError, ValueError):
        raise InputError(f"{_SHORT.get(option.name, option.name)} cannot be {quoted(text)}.") from None
