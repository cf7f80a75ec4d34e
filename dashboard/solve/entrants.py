"""The sidebar's choice of solvers: one, or up to eight for a race."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from mtsp import Problem
from mtsp.solvers.registry import ALGORITHMS
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.solvers.settings import Settings, default_seconds

from ..controls import MINE, algorithm_named, apply_settings, choose_settings, choose_solver, own_settings

MOST_ENTRANTS = 8
_RIVALS, _SERIAL = "race.rivals", "race.serial"
_EQUAL = {"time_limit": "Equal time", "iterations": "Equal iterations"}


def choose_entrants(problem: Problem) -> list[dict[str, Any]]:
    """The fields of each one's `Settings`, unchecked."""
    racing = st.session_state.get("race", False)
    mine = choose_settings(problem, racing=racing)
    line = "Run other solvers or settings beside this one, on equal terms."
    st.toggle("Race against rivals", key="race", help=line, persist_state="session")
    if not racing:
        return [mine]
    if _RIVALS not in st.session_state:
        ours = algorithm_named(mine["algorithm"], problem).name
        _enter([next(name for name in ALGORITHMS if name != ours)])
    line = "CSA and our reconstructions of the six algorithms that its paper compares it with."
    st.button("The paper's line-up", "line-up", line, _line_up, icon=":material/flag:", width="stretch")
    terms = _terms(problem) | {"workers": mine["workers"]}
    rivals: dict[str, str] = st.session_state[_RIVALS]
    entrants = [mine, *(_rival(problem, owner, first, len(rivals) == 1) for owner, first in rivals.items())]
    if len(entrants) < MOST_ENTRANTS:
        taken = {algorithm_named(entrant["algorithm"], problem).name for entrant in entrants}
        newcomer = next((name for name in ALGORITHMS if name not in taken), mine["algorithm"])
        st.button(
            "Add a rival",
            "add-rival",
            on_click=_enter,
            args=([newcomer],),
            icon=":material/add:",
            width="stretch",
        )
    return [entrant | terms for entrant in entrants]


def restore_entrants(entrants: Sequence[Mapping[str, Any]]) -> None:
    """Before the controls are drawn."""
    mine, *rivals = [Settings.among(fields).as_dict() for fields in entrants[:MOST_ENTRANTS] or [{}]]
    st.session_state.update({"race": bool(rivals), _RIVALS: {}})
    if not rivals:
        del st.session_state[_RIVALS]
        apply_settings(**mine)
        return
    _enter([rival["algorithm"] for rival in rivals])
    for owner, fields in zip((MINE, *st.session_state[_RIVALS]), (mine, *rivals), strict=True):
        apply_settings(owner, **{name: value for name, value in fields.items() if name not in _EQUAL})
    if mine["iterations"] is None:
        st.session_state.update({"race-terms": "time_limit", "race-seconds": mine["time_limit"]})
    else:
        st.session_state.update({"race-terms": "iterations", "race-iterations": mine["iterations"]})


def _terms(problem: Problem) -> dict[str, Any]:
    kept: dict[str, Any] = {"persist_state": "session"}
    st.session_state.setdefault("race-terms", "time_limit")
    st.session_state.setdefault("race-iterations", 100)
    equal = st.segmented_control(
        "Terms",
        _EQUAL,
        format_func=_EQUAL.__getitem__,
        required=True,
        key="race-terms",
        label_visibility="collapsed",
        width="stretch",
        **kept,
    )
    if equal == "iterations":
        line = "One solver's iteration can be far more work than another's."
        return {
            "iterations": st.number_input(
                "Iterations each", 0, step=50, key="race-iterations", help=line, **kept
            )
        }
    line, usual = (
        "Search time. With more entrants than cores they take turns, so the race takes longer.",
        default_seconds(problem),
    )
    seconds = st.number_input(
        "Seconds each",
        value=None,
        step=1.0,
        format="%g",
        placeholder=f"{usual:g}",
        key="race-seconds",
        help=line,
        **kept,
    )
    return {"time_limit": usual if seconds is None else seconds}


def _rival(problem: Problem, owner: str, first: str, is_alone: bool) -> dict[str, Any]:
    name = st.session_state.get(f"{owner}-algorithm", first)
    with st.expander(f"Against {algorithm_named(name, problem).title}", key=owner, expanded=is_alone):
        fields = choose_solver(problem, owner, first)
        fields |= own_settings(problem, owner, fields["algorithm"], main=False)
        if not is_alone:
            st.button("Withdraw", f"{owner}-withdraw", on_click=st.session_state[_RIVALS].pop, args=(owner,))
    return fields


def _enter(names: list[str]) -> None:
    """Each under a new key, so that it starts at its defaults."""
    for name in names:
        st.session_state[_SERIAL] = st.session_state.get(_SERIAL, 0) + 1
        st.session_state.setdefault(_RIVALS, {})[f"rival{st.session_state[_SERIAL]}"] = name


def _line_up() -> None:
    apply_settings(algorithm="csa")
    st.session_state[_RIVALS] = {}
    _enter([rival.name for rival in RIVALS])
