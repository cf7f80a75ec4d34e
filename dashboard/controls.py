"""Declared options as widgets. The library judges the values, as on the command line."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from mtsp.documents.entrants import set_settings
from mtsp.solvers.algorithm import Setting
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.settings import RUN_OPTIONS
from mtsp.support.options import Option

from .binding import bound
from .desk import Desk
from .text import OPTIONS

SEED, WORKERS = RUN_OPTIONS


def describe(settings: Mapping[str, Any]) -> str:
    """Resolved settings in a few words, for a legend: the main ones, and whatever else is not the default."""
    algorithm = ALGORITHMS[settings["algorithm"]]
    shown = (
        own for own in algorithm.settings if own.symbol or settings.get(own.name, own.default) != own.default
    )
    seed = [f"seed {settings['seed']}"] if settings["seed"] != SEED.default else []
    return " ".join([algorithm.title, *(own.words(settings[own.name]) for own in shown), *seed])


def setting(desk: Desk, entrant: int, name: str, default: object = None) -> dict[str, Any]:
    """The arguments of a widget that shows one of an entrant's settings, and changes it."""
    value = desk.document.entrants[entrant].get(name)
    key = f"rival{entrant}-{name}" if entrant else f"setting-{name}"
    return bound(
        key, default if value is None else value, lambda new: desk.send(set_settings, entrant, **{name: new})
    )


def show_solver(desk: Desk, entrant: int) -> None:
    """The algorithm, its main settings and the seed."""
    chosen = desk.document.entrants[entrant]["algorithm"]
    st.selectbox(
        "Algorithm",
        dict.fromkeys([*ALGORITHMS, str(chosen)]),  # A kept plan's solver may not be installed.
        format_func=lambda name: ALGORITHMS[name].title,
        help="CSA and its rivals are the paper's. Hybrid finds shorter routes, above all beyond 200 stops.",
        filter_mode=None,
        **setting(desk, entrant, "algorithm"),
    )
    st.caption(ALGORITHMS[chosen].summary)
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"entrant{entrant}-numbers"):
        show_options(desk, entrant, [*own_settings(desk, entrant, main=True), SEED])


def own_settings(desk: Desk, entrant: int, *, main: bool) -> list[Setting]:
    algorithm = ALGORITHMS[desk.document.entrants[entrant]["algorithm"]]
    return [own for own in algorithm.settings if bool(own.symbol) == main]


def show_options(desk: Desk, entrant: int, options: Iterable[Option], empty: str = "None") -> None:
    for option in options:
        symbol = getattr(option, "symbol", "")
        look = {"help": f"{option.label}. {option.help}"} if symbol else {}
        look |= {"placeholder": empty} if option.default is None else {}
        control(option, symbol, **look, **setting(desk, entrant, option.name, option.default))


def control(option: Option | str, label: str = "", **look: Any) -> None:
    """The widget that suits an option, which may be named. A number with a placeholder may be empty."""
    option = OPTIONS[option] if isinstance(option, str) else option
    widget: Any = st.checkbox if option.kind is bool else st.text_input
    if option.choices:
        widget = partial(st.selectbox, options=option.choices, format_func=option.choices.__getitem__)
    elif option.kind in (int, float):
        step, form = option.kind(getattr(option, "step", 1)), "%g" if option.kind is float else None
        widget = partial(
            st.number_input, step=step, format=form, value=None if "placeholder" in look else "min"
        )
    widget(label or option.label, **{"help": option.help} | look)
