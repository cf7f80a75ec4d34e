"""Under the table: what can be done with the chosen stop or salesman, and what it would cost."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from mtsp.documents import editing
from mtsp.model.clock import Clock, rounded_text
from mtsp.model.crew import route_name
from mtsp.model.itinerary import stop_facts, time_spent
from mtsp.model.rules.loads import load_texts
from mtsp.model.solution import Draft
from mtsp.planning.moves import Move, best_places, moves_of
from mtsp.planning.under_way import salesman_state, stop_states
from mtsp.plots import route_colour
from mtsp.plots.text import shortened
from mtsp.support.words import counted, listed

from ..binding import bound
from ..text import escape, place_labels
from .clock import offer_marks, offer_orders
from .day import Day
from .printing import offer_sheets
from .stop_form import open_stop_form

_MOST_OFFERS = 4
_SPENT = {"stop": "At the stops", "reload": "Reloading"}
_PLAIN_FACTS = ("Window", "Takes", "Load")
_MOST_LISTED_STOPS = 2_000
_STATES = {
    "done": "{} has served it.",
    "failed": "{} could not serve it.",
    "reached": "By the clock, {} has reached it.",
    "next": "{} is on the way to it.",
}


def show_panel(day: Day, draft: Draft, clock: Clock | None, styles: Sequence[int]) -> None:
    stop, salesman = day.selection
    if day.worker:
        st.caption("Stops can be moved and edited once the planning has ended.")
    elif stop is not None:
        _stop(day, draft, clock, styles)
    elif salesman is not None:
        _salesman(day, draft, salesman, clock)
    else:
        _nothing(day, draft)


def cost_text(before: Draft, longest: float, total: float) -> str:
    def change(new: float, old: float) -> str:
        if math.isclose(new, old, rel_tol=1e-9):
            return "the same"
        unit = before.problem.length_unit
        amount = rounded_text(abs(new - old), unit)
        if amount == rounded_text(0, unit):
            return "about the same"
        return f":red[+{escape(amount)}]" if new > old else f":green[−{escape(amount)}]"

    return f"longest {change(longest, before.max)}, together {change(total, before.total)}"


def _nothing(day: Day, draft: Draft) -> None:
    problem = draft.problem
    st.caption("Click a salesman or a stop on the map, in the table or on the timeline.")
    row = st.container(horizontal=True, gap="xsmall")
    if len(stops := problem.crew.stops.tolist()) <= _MOST_LISTED_STOPS:
        with row:
            _finder(
                "Find a stop",
                stops,
                place_labels(problem).__getitem__,
                **bound("plan-find", None, day.select),
            )
    if day.document.reading.places.matrix is None and not day.document.now.agreed:
        add = partial(open_stop_form, day.desk, day.document.opened.next_id)
        row.button("Add a stop", icon=":material/add_location_alt:", on_click=add)
    if count := len(problem.assigned):
        freed = partial(day.desk.send, editing.free_pins)
        row.button(f"Free {counted(count, 'pinned stop')}", icon=":material/keep_off:", on_click=freed)


def _salesman(day: Day, draft: Draft, salesman: int, clock: Clock | None) -> None:
    problem, walk, name = draft.problem, draft.walk(salesman), route_name(draft.problem, salesman)
    unit, rules = problem.length_unit, problem.day
    times = time_spent(walk).items()
    facts = {_SPENT.get(kind, kind.title()): rounded_text(time, unit) for kind, time in times if time}
    facts["Skills"] = "; ".join(problem.team[salesman].skills or ()) if problem.team else ""
    facts["Shift"] = clock.span_text(rules.opens[salesman], rules.closes[salesman]) if clock else ""
    facts["Carries"] = ", ".join(load_texts(problem, walk))
    _heading(day, name)
    st.markdown(
        " &ensp; ".join(f":gray[{label}]&nbsp;{escape(text)}" for label, text in facts.items() if text)
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if day.outcome and len(walk.stops):
            line = "One page, to print or to send to a phone."
            offer_sheets(day, draft, f"Sheet for {escape(shortened(name, 18))}", name, [salesman], help=line)
        if not day.document.now.agreed:
            offer_orders(day, draft, salesman)


def _heading(day: Day, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        st.markdown(f"**{escape(shortened(name, 60))}**", width="stretch")
        st.button("Close", type="tertiary", icon=":material/close:", on_click=day.select, args=[-1])


def _stop(day: Day, draft: Draft, clock: Clock | None, styles: Sequence[int]) -> None:
    problem, (stop, salesman) = draft.problem, day.selection
    assert stop is not None
    stop_id = day.document.opened.ids[stop]
    told = ((label, text) for label, text in stop_facts(problem, stop, clock).items() if text)
    facts = [text if label in _PLAIN_FACTS else f"{label} {text}" for label, text in told]
    _heading(day, problem.names[stop])
    row = st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap="xsmall"
    )
    row.caption(escape(" · ".join(facts)), width="content")
    state, is_proposed = stop_states(draft).get(stop), bool(day.document.now.agreed)
    with row.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        if day.document.is_under_way and salesman is not None and not is_proposed:
            offer_marks(day, stop_id, state)
        if not (state or is_proposed):
            _edits(day, stop, stop_id)
    if state:
        st.caption(f"{_STATES[state].format(_name(draft, salesman or 0))} So it cannot be moved.")
    elif salesman is not None and salesman_state(draft, salesman):
        st.caption(f"The route of {_name(draft, salesman)} is locked.")
    elif salesman is None and (places := best_places(draft, stop)):
        for move in places:
            _offer(day, draft, move, styles, clock)
    else:
        _order(day, draft, stop, stop_id, salesman)
        _offers(day, draft, moves_of(draft, stop), styles)
        if (
            salesman is None
            and day.document.is_under_way
            and draft.problem.loads
            and not draft.problem.reloads
        ):
            line = "Goods are taken on only at the base."
            st.button("Allow reloads", help=line, on_click=partial(day.desk.choose, reloads=True))


def _edits(day: Day, stop: int, stop_id: int) -> None:
    partners = editing.partners_of(day.problem, stop)
    st.button("Edit", icon=":material/edit:", on_click=open_stop_form, args=[day.desk, stop_id])
    remove = partial(day.desk.send, editing.remove_stop, stop_id)
    others = escape(listed(day.problem.names[place] for place in partners))
    line = f"Keeps {others}. A pickup that has no receiver goes to the base." if partners else None
    st.button("Remove", f"remove-{stop_id}", line, on_click=remove, icon=":material/delete:")
    if partners:
        label = "Remove both" if len(partners) == 1 else f"Remove all {len(partners) + 1}"
        st.button(label, help=f"With {others}.", on_click=partial(remove, with_partners=True))


def _order(day: Day, draft: Draft, stop: int, stop_id: int, salesman: int | None) -> None:
    """Its place in its own route."""
    if salesman is None:
        return
    route, fixed = draft.routes[salesman], stop_states(draft)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, icon, step in (("Earlier", "arrow_upward", -1), ("Later", "arrow_downward", 1)):
            to = route.index(stop) + step
            is_barred = not 0 <= to < len(route) or route[to] in fixed
            st.button(
                label,
                icon=f":material/{icon}:",
                on_click=day.move,
                args=[stop, salesman, to],
                disabled=is_barred,
            )
        line = (
            f"It stays with {_name(draft, salesman)} when you plan again. Giving a stop to another pins it."
        )
        pin, is_pinned = (
            partial(day.desk.send, editing.pin_stop, stop_id),
            stop in dict(draft.problem.assigned),
        )
        st.checkbox("Pin", help=line, **bound("plan-pin", is_pinned, pin))


def _offers(day: Day, draft: Draft, moves: list[Move], styles: Sequence[int]) -> None:
    moves = [move for move in moves if not salesman_state(draft, move.salesman)]
    rest = {move.salesman: move for move in moves[_MOST_OFFERS - 1 :]} if len(moves) > _MOST_OFFERS else {}
    for move in moves[: len(moves) - len(rest)]:
        _offer(day, draft, move, styles)
    if rest:
        other = _finder("Another salesman", sorted(rest), partial(route_name, draft.problem))
        if other is not None:
            _offer(day, draft, rest[other], styles)


def _offer(day: Day, draft: Draft, move: Move, styles: Sequence[int], clock: Clock | None = None) -> None:
    who, problem, is_new = move.salesman, draft.problem, move.stop in draft.unserved and not move.obstacle
    label = f':color[■]{{foreground="{route_colour(styles[who])}"}} Give to {_name(draft, who)}'
    lines = [
        f":red[{escape(move.obstacle)}]" if move.obstacle else cost_text(draft, move.longest, move.total)
    ]
    if is_new:
        before = move.activities[: move.activities.index(move.stop)][-1:]
        where = f"after {escape(shortened(problem.names[before[0]], 22))}" if before else "first"
        lines.insert(
            0, f"Arrives **{escape(clock.text(move.arrival))}**, {where}" if clock else f"Comes {where}"
        )
    key = f"{who}-{move.position}" if is_new else who
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"offer-{key}"):
        st.button(
            label,
            f"move-to-{key}",
            on_click=day.move,
            args=[move.stop, who, move.position if is_new else None],
        )
        st.markdown("  \n".join(f":small[{line}]" for line in lines), width="stretch")


def _finder(label: str, options: list[int], words: Callable[[int], str], **binding: Any) -> int | None:
    return st.selectbox(
        label, options, None, words, placeholder=label, label_visibility="collapsed", **binding
    )


def _name(draft: Draft, salesman: int) -> str:
    return escape(shortened(route_name(draft.problem, salesman), 22))
