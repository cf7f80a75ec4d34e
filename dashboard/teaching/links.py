"""A teacher's link to a lesson: its number, its step, and its controls."""

from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.support.words import quoted
from mtsp.teaching.lessons import examples, iteration

from ..text import escape
from .choices import FATES, FIGURES
from .instance import MOST_SEED, OWN, PAPER, RANDOM, SAMPLE, teachable_samples

Values = Callable[[], dict[str, Any]]
"""A control's values, by their words in a link."""
_FOLLOWED, _STEP = "lesson.link", "lesson.linked_step"
_OF_AN_INSTANCE = {SAMPLE: ("sample",), RANDOM: ("n", "m")}
_OF_A_LESSON = {
    2: ("figure",),
    3: ("race", "random-start"),
    6: ("grown", "p", "theta", "turn"),
    7: ("rival",),
    8: ("fate",),
}
_WITH_PAIRS = (2, 4)


def _numbers(first: int, last: int, step: int = 1, scale: int = 1) -> Values:
    return lambda: {f"{k / scale:g}": k if scale == 1 else k / scale for k in range(first, last + 1, step)}


def _switch() -> dict[str, Any]:
    return {"0": False, "1": True}


def _counted(values: Sequence[str]) -> Values:
    return lambda: {str(number): value for number, value in enumerate(values, 1)}


# By the link's word, the control's key without "lesson-".
_CONTROLS: dict[str, Values] = {
    "instance": lambda: {"paper": PAPER, "sample": SAMPLE, "random": RANDOM},
    "sample": lambda: {name: name for name in teachable_samples()},
    "n": _numbers(3, examples.MOST_STOPS),
    "m": _numbers(1, examples.MOST_SALESMEN),
    "figure": _counted(list(FIGURES)),
    "race": _switch,
    "random-start": _switch,
    "grown": _switch,
    "p": _numbers(5, iteration.MOST_POPULATION, 5),
    "theta": _numbers(10, 50, 5, 100),
    "turn": _numbers(1, iteration.MOST_ITERATIONS),
    "rival": lambda: {rival.name: rival.name for rival in RIVALS},
    "fate": lambda: {fate: fate for fate in FATES},
}


def follow_lesson_link(lessons: Sequence[str]) -> None:
    """Before the controls are drawn."""
    given = st.query_params.to_dict()
    if given == st.session_state.get(_FOLLOWED, {}):
        return
    st.session_state[_FOLLOWED] = dict(given)
    if kind := "sample" if "sample" in given else "random" if "n" in given else None:
        given.setdefault("instance", kind)
    for word, text in given.items():
        values = _counted(lessons)() if word == "lesson" else _CONTROLS[word]() if word in _CONTROLS else {}
        if word in ("seed", "step") and text.isdecimal() and len(text) < 8 and int(text) <= MOST_SEED:
            values = {text: int(text)}
        if text in values:
            st.session_state["lesson" if word == "lesson" else f"lesson-{word}"] = values[text]
        elif word in (*_CONTROLS, "lesson", "seed", "step"):
            st.warning(escape(f"In the link, {word} cannot be {quoted(text)}."), icon=":material/warning:")


def linked_step(deck: str) -> int | None:
    """From 0. It holds for the first deck after the link."""
    if (step := st.session_state.pop("lesson-step", None)) is not None:
        st.session_state[_STEP] = (deck, max(0, step - 1))
    linked, step = st.session_state.get(_STEP, (None, None))
    return step if linked is deck else None


def lesson_link(number: int) -> str | None:
    """Without its step, which only the browser knows. None for what exists only in this tab."""
    state = st.session_state
    if state["lesson-instance"] == OWN or (number in _WITH_PAIRS and state.get("lesson-changed")):
        return None
    shown = ("instance", *_OF_AN_INSTANCE.get(state["lesson-instance"], ()), *_OF_A_LESSON.get(number, ()))
    words = {
        word: text
        for word in shown
        for text, value in _CONTROLS[word]().items()
        if state.get(f"lesson-{word}") == value
    }
    return urlencode({"lesson": number, **words, "seed": state["lesson-seed"]})
