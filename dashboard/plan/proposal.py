"""A new plan beside the one that the salesmen have: who gains and loses which stops, and whose time moves."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import streamlit as st

from mtsp.documents import dispatch
from mtsp.model.clock import Clock, rounded_text
from mtsp.model.difference import Difference, difference
from mtsp.model.solution import Draft
from mtsp.support.words import counted

from ..text import escape
from .day import Day
from .panel import cost_text

_MOST_LINES, _MOST_NAMES = 200, 30


def show_proposal(day: Day, before: Draft, after: Draft, clock: Clock | None) -> None:
    change = difference(before, after)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        # With stops still to be placed, the routes would only seem to have got shorter.
        is_unfinished = after.unserved and not after.problem.allow_unserved
        cost = "" if is_unfinished else f" &ensp; {cost_text(before, after.max, after.total)}"
        st.markdown(f"**{_summary(change)}**{cost}", width="stretch")
        with st.container(horizontal=True, gap="xsmall", width="content"):
            st.button("Discard", on_click=day.desk.send, args=[dispatch.discard])
            look: Any = {"type": "secondary" if after.fault() else "primary", "icon": ":material/check:"}
            st.button("Accept", on_click=day.desk.send, args=[dispatch.accept], **look)
    lists = [lines for lines in (list(_handovers(change)), list(_times(change, after, clock))) if lines]
    if lists:
        for column, lines in zip(st.container(key="changes").columns(len(lists)), lists, strict=True):
            more = [f"And {len(lines) - _MOST_LINES:,} more."] if len(lines) > _MOST_LINES else []
            column.markdown("  \n".join(lines[:_MOST_LINES] + more))


def _summary(change: Difference) -> str:
    def said(count: int, noun: str, of_one: str, of_several: str) -> str:
        if count > 1:
            return f"{counted(count, noun)} {of_several}"
        return f"{count or 'no'} {noun} {of_one}"

    if not (change.handovers or change.retimed):
        return "Every stop keeps its salesman and its time."
    dropped = sum(one.taker is None for one in change.handovers)
    parts = [
        said(len(change.handovers) - dropped, "stop", "changes hands", "change hands"),
        *([said(dropped, "stop", "is left out", "are left out")] if dropped else []),
    ]
    return f"{', '.join(parts).capitalize()}, and {said(len(change.retimed), 'arrival', 'moves', 'move')}."


def _handovers(change: Difference) -> Iterator[str]:
    """A line for each salesman, and one for the stops that nobody takes."""
    gains, losses = defaultdict[str | None, list[str]](list), defaultdict[str | None, list[str]](list)
    for one in change.handovers:
        gains[one.taker].append(one.name)
        losses[one.giver].append(one.name)
    for who in filter(None, losses | gains):
        ways = ((":green[gains]", gains[who]), (":red[loses]", losses[who]))
        yield f"**{escape(who)}** " + "; ".join(f"{verb} {_names(stops)}" for verb, stops in ways if stops)
    if gains[None]:
        yield f"**:red[Nobody]** takes {_names(gains[None])}"


def _times(change: Difference, after: Draft, clock: Clock | None) -> Iterator[str]:
    unit = after.problem.length_unit
    for one in change.retimed:
        old, new = (clock.text(at) if clock else rounded_text(at, unit) for at in (one.before, one.after))
        by = f"{rounded_text(abs(one.by), unit)} {'later' if one.by > 0 else 'earlier'}"
        yield f"{escape(one.name)} &nbsp; :gray[{escape(old)} →] **{escape(new)}** :gray[({escape(by)})]"


def _names(stops: list[str]) -> str:
    more = f" and {len(stops) - _MOST_NAMES:,} more" if len(stops) > _MOST_NAMES else ""
    return escape(", ".join(stops[:_MOST_NAMES])) + more
