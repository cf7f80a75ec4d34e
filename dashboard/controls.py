"""The solvers' declared settings as widgets. `Settings` judges the values, as on the command line."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from mtsp import Problem
from mtsp.solvers.algorithm import Algorithm, Setting
from mtsp.solvers.registry import ALGORITHMS, AUTO, candidates, choose_algorithm, settings_of
from mtsp.solvers.settings import RUN_OPTIONS, STOP_OPTIONS, Settings, default_seconds
from mtsp.support.options import Option

MINE = "setting"
_APPLIED = "applied-settings"
_MOST_STOPS_FOR_CSA = 200
_SEED, _WORKERS = RUN_OPTIONS


def apply_settings(owner: str = MINE, /, **fields: Any) -> None:
    """Give the Solve page these fields of `Settings`, from any page. The others stay as they are."""
    checked = Settings.among(fields).as_dict()
    checked |= {name: own.default for name, own in settings_of(AUTO).items() if checked.get(name) is None}
    # A widget's value can only be set before it is drawn, so it waits here until then.
    values = {f"{_keeper(owner, checked['algorithm'], name)}-{name}": checked[name] for name in fields}
    st.session_state[_APPLIED] = st.session_state.get(_APPLIED, {}) | values


def choose_settings(problem: Problem, *, racing: bool = False) -> dict[str, Any]:
    """Draw the controls, and return the fields of `Settings`, unchecked. A race has its own stop rule."""
    for key, value in st.session_state.pop(_APPLIED, {}).items():
        st.session_state[key] = value
    fields = choose_solver(problem, MINE, AUTO)
    with st.container():
        if not racing:
            with st.expander("Stop rule"):
                st.caption(
                    "The first rule that is met ends the run. With none, it takes at most "
                    f"{default_seconds(problem):g} seconds of search."
                )
                fields |= _widgets(MINE, STOP_OPTIONS)
    with st.expander("Advanced"):
        fields |= own_settings(problem, MINE, fields["algorithm"], main=False)
        return fields | _widgets(MINE, [_WORKERS], empty="All cores")


def algorithm_named(name: str, problem: Problem) -> Algorithm:
    """This page is for watching CSA, so Auto is given p and θ wherever CSA keeps up with hybrid."""
    return choose_algorithm(name, problem, tuned=problem.size - 1 <= _MOST_STOPS_FOR_CSA)


def _why(chosen: Algorithm, problem: Problem) -> str:
    csa = candidates(AUTO)[0]
    if chosen is csa:
        return f"Up to about {_MOST_STOPS_FOR_CSA} stops, its routes are close to the best known."
    larger = f"Above {_MOST_STOPS_FOR_CSA} stops, hybrid finds much shorter routes than CSA in the same time."
    return csa.obstacle(problem) or larger


def describe(settings: Settings) -> str:
    """Resolved settings in a few words, for a legend: the main ones, and whatever else is not the default."""
    algorithm, values = ALGORITHMS[settings.algorithm], settings.as_dict()
    shown = (own for own in algorithm.settings if own.symbol or values[own.name] != own.default)
    seed = [f"seed {settings.seed}"] * (settings.seed != _SEED.default)
    return " ".join([algorithm.title, *(own.words(values[own.name]) for own in shown), *seed])


def choose_solver(problem: Problem, owner: str, default: str) -> dict[str, Any]:
    """The algorithm, its main settings and the seed."""
    titles = {AUTO: "Auto"} | {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
    line = "CSA is the paper's. Hybrid is made for thousands of stops. The others are the paper's rivals."
    name = st.selectbox(
        "Algorithm",
        titles,
        format_func=titles.__getitem__,
        help=line,
        filter_mode=None,
        **_kept(owner, "algorithm", default),
    )
    chosen = algorithm_named(name, problem)
    st.caption(f"Auto picks **{chosen.title}**. {_why(chosen, problem)}" if name == AUTO else chosen.summary)
    with st.container(horizontal=True, wrap=False, gap="xsmall", key=f"{owner}-numbers"):
        return {"algorithm": name} | own_settings(problem, owner, name, main=True) | _widgets(owner, [_SEED])


def own_settings(problem: Problem, owner: str, name: str, *, main: bool) -> dict[str, Any]:
    """Where Auto picks hybrid, CSA's are greyed out."""
    used, fields = algorithm_named(name, problem).settings, dict[str, Any]()
    for setting in settings_of(name).values():
        if bool(setting.symbol) == main:
            shown = _widgets(_keeper(owner, name, setting.name), [setting], disabled=setting not in used)
            fields |= shown if setting in used else {}
    return fields


def _keeper(owner: str, algorithm: str, field: str) -> str:
    """Algorithms that declare one name each remember their own value."""
    is_shared = field in settings_of(AUTO) or field not in settings_of(algorithm)
    return owner if is_shared else f"{owner}-{algorithm}"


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
