"""The Operators page: the lessons in one player."""

from collections.abc import Callable, Hashable

import streamlit as st

from mtsp import InputError
from mtsp.teaching.player.deck import Deck

from ..text import escape
from . import choices
from .address import Address, numbered
from .instance import choose_instance
from .memory import recall
from .player import show_player

LESSONS = {
    "1 · A solution": choices.a_solution,
    "2 · Reverse and move": choices.reverse_and_move,
    "3 · The local search": choices.local_search,
    "4 · Mutate, then search": choices.mutate_then_search,
    "5 · Basins": choices.many_starts,
    "6 · One iteration": choices.one_iteration,
    "7 · The rivals": choices.a_rivals_child,
    "8 · Hybrid": choices.a_step_of_hybrid,
}
_PAGE_PIXELS = 160


def show_page() -> None:
    address, titles = Address(), list(LESSONS)
    control = address.control("lesson", numbered(titles), titles[0])
    title = st.segmented_control(
        "Lesson", titles, required=True, label_visibility="collapsed", width="stretch", **control
    )
    # Always there, or the player would be mounted anew as messages come and go.
    messages = st.container(key="messages")
    try:
        with st.sidebar:
            instance = choose_instance(address)
        if instance.note:
            messages.info(escape(instance.note))
        with messages, st.spinner("Running the solver's kernels. The first time, they are compiled."):
            with st.sidebar:
                showing = LESSONS[title](instance, address)
            deck = recall(_as_json, showing.make, showing.arguments)
    except InputError as error:
        messages.warning(escape(error))
        return
    step, number = address.value("step", range(choices.LAST_STEP + 1), 1), titles.index(title) + 1
    for complaint in address.complaints():
        messages.warning(escape(complaint), icon=":material/warning:")
    show_player(
        deck,
        "lesson-player",
        reserve=_PAGE_PIXELS,
        step=step - 1,
        link=address.link,
        on_pick=showing.on_pick,
        on_onward=(lambda: address.change({"lesson": number + 1})) if number < len(titles) else None,
    )
    st.caption(
        "Step with ← and →. Removed legs are dashed, added legs bold. "
        "Every step is computed by the solver's own code."
    )


def _as_json(make: Callable[..., Deck], arguments: tuple[Hashable, ...]) -> str:
    return make(*arguments).to_json()
