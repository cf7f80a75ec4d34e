"""The solvers' declared settings as widgets. `Settings` judges the values, as on the command line."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from mtsp import Problem
from mtsp.solvers.algorithm import Setting
from mtsp.solvers.registry import ALGORITHMS, AUTO, choose_algorithm, settings_of
from mtsp.solvers.settings import RUN_OPTIONS, STOP_OPTIONS, Settings, default_seconds
from mtsp.support.options import Option

_MINE, _RIVAL = "setting", "rival"
_APPLIED = "applied-settings"
_SEED, _WORKERS = RUN_OPTIONS
_MOST_SIDE_BY_SIDE = 3


def apply_settings(**fields: Any) -> None:
    """Give the Solve page these fields of `Settings`, from any page. The others stay as they are."""
    checked = Settings(**fields).as_dict()
    # A widget's value can only be set before it is drawn, so it waits here until then.
    st.session_state[_APPLIED] = st.session_state.get(_APPLIED, {}) | {name: checked[name] for name in fields}


def choose_settings(problem: Problem, *, may_race: bool = True) -> list[dict[str, Any]]:
    """Draw the controls. Return the fields of `Settings`, unchecked: one set, or two for a race."""
    for name, value in st.session_state.pop(_APPLIED, {}).items():
        st.session_state[f"{_MINE}-{name}"] = value
    mine = _solver(problem, _MINE, AUTO)
    with st.expander("Stop rule"):
        st.caption(
            "The first rule that is met ends the run. With none, it takes at most "
            f"{default_seconds(problem):g} seconds of search."
        )
        shared = _widgets(_MINE, STOP_OPTIONS)
    with st.expander("Advanced"):
        mine |= _own_settings(problem, _MINE, mine["algorithm"], main=False)
        shared |= _widgets(_MINE, [_WORKERS], empty="All cores")
    race = (
        "Run a second solver or setting beside the first, with the same stop rule and half the threads each."
    )
    racing = st.toggle(
        "Race against a rival", key="race", help=race, disabled=not may_race, persist_state="session"
    )
    if not (racing and may_race):
        return [mine | shared]
    ours = choose_algorithm(mine["algorithm"], problem)[0].name
    with st.container(border=True, key="rival"):
        rival = _solver(problem, _RIVAL, next(name for name in ALGORITHMS if name != ours))
        with st.expander("Advanced"):
            rival |= _own_settings(problem, _RIVAL, rival["algorithm"], main=False)
    return [mine | shared, rival | shared]


def describe(settings: Settings) -> str:
    """Resolved settings in a few words, for a legend: the main ones, and whatever else is not the default."""
    algorithm, values = ALGORITHMS[settings.algorithm], settings.as_dict()
    shown = (own for own in algorithm.settings if own.symbol or values[own.name] != own.default)
    seed = [f"seed {settings.seed}"] * (settings.seed != _SEED.default)
    return " ".join([algorithm.title, *(own.words(values[own.name]) for own in shown), *seed])


def _solver(problem: Problem, owner: str, default: str) -> dict[str, Any]:
    titles = {AUTO: "Auto"} | {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
    arguments: dict[str, Any] = {
        "label": "Algorithm" if owner == _MINE else "Rival's algorithm",
        "options": titles,
        "format_func": titles.__getitem__,
        "help": " ".join(algorithm.summary for algorithm in ALGORITHMS.values()),
        **_kept(owner, "algorithm", default),
    }
    if len(titles) <= _MOST_SIDE_BY_SIDE:
        name = st.segmented_control(required=True, width="stretch", **arguments)
    else:
        name = st.selectbox(**arguments)
    with st.container():  # Always there, or the expanders below would be remounted and fold up.
        chosen, reason = choose_algorithm(name, problem)
        if reason:
            st.caption(f"Auto picks **{chosen.title}**. {reason}")
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"{owner}-numbers"):
        return {"algorithm": name} | _own_settings(problem, owner, name, main=True) | _widgets(owner, [_SEED])


def _own_settings(problem: Problem, owner: str, name: str, *, main: bool) -> dict[str, Any]:
    """Those that the solver ignores are greyed out."""
    used, fields = choose_algorithm(name, problem)[0].settings, dict[str, Any]()
    for setting in settings_of(name, ignored_too=True).values():
        if bool(setting.symbol) == main:
            fields |= _widgets(owner, [setting], disabled=setting not in used)
    return fields


def _widgets(
    owner: str, options: Iterable[Option], *, empty: str = "None", disabled: bool = False
) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for option in options:
        symbol, step = (option.symbol, option.step) if isinstance(option, Setting) else ("", 1)
        line = f"{option.label}. {option.help}" if symbol else option.help
        common = {
            "label": symbol or option.label,
            "help": line,
            "disabled": disabled,
            **_kept(owner, option.name, option.default),
        }
        value: Any
        if option.choices:
            value = st.selectbox(options=option.choices, format_func=option.choices.__getitem__, **common)
        elif option.kind is bool:
            value = st.checkbox(**common)
        else:
            common |= (
                {"value": None, "placeholder": empty}
                if option.default is None
                else {"placeholder": str(option.default)}
            )
            value = st.number_input(
                step=option.kind(step), format="%g" if option.kind is float else None, **common
            )
        fields[option.name] = option.default if value is None else value
    return fields


def _kept(owner: str, name: str, default: object) -> dict[str, Any]:
    key = f"{owner}-{name}"
    st.session_state.setdefault(key, default)
    return {"key": key, "persist_state": "session"}
