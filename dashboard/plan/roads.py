"""The choice between straight lines and roads."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from mtsp.io.read.on_roads import USUAL_MAX_SNAP
from mtsp.io.roads.sources import SAMPLE_MAPS
from mtsp.model.roads import PROFILES, source_name
from mtsp.support.messages import as_message

from ..audience import is_shared, offered_roads
from ..binding import bound
from ..controls import control
from ..desk import Desk
from ..text import LABELS

STRAIGHT = "None: as the crow flies"


def show_roads(desk: Desk) -> None:
    """For the user's own stops. The samples' places are made up."""
    document, is_own = desk.document, not is_shared()
    options, complaint = document.last_tried.options, document.complaint
    may_be_on_roads = document.refused or document.reading.places.metric == "great_circle"
    sources = [*offered_roads(), *(SAMPLE_MAPS if is_own else ()), *filter(None, [options.roads])]
    if not (document.last_tried.file and may_be_on_roads and sources):
        return

    def option(name: str, shown: object, read: Callable[[Any], object] = lambda new: new) -> dict[str, Any]:
        return bound(f"plan-{name}", shown, lambda new: desk.order(desk.correct, **{name: read(new)}))

    def words(source: str) -> str:
        if source in SAMPLE_MAPS:
            return f"{source} (sample map)"
        return source if is_own or source == STRAIGHT else source_name(source)

    line = "Driving times on real roads, and addresses in place of coordinates."
    line += " Type the path of a map (.osm.pbf), or the address of your OSRM server." if is_own else ""
    with st.container(horizontal=True, vertical_alignment="bottom", key="roads"):
        roads = option(
            "roads", options.roads or STRAIGHT, lambda new: None if new == STRAIGHT else new.strip(' "')
        )
        choices = dict.fromkeys([STRAIGHT, *sources])
        st.selectbox("Roads", choices, 0, words, accept_new_options=is_own, help=line, width=420, **roads)
        if options.roads:
            st.segmented_control(
                LABELS["profile"],
                PROFILES,
                format_func=lambda profile: PROFILES[profile].capitalize(),
                required=True,
                label_visibility="collapsed",
                **option("profile", options.profile or "car"),
            )
        is_too_far = any(as_message(news).offers("max_snap") for news in (complaint, desk.error))
        if options.roads and (options.max_snap or is_too_far):
            snap = option("max_snap", float(options.max_snap or USUAL_MAX_SNAP))
            control("max_snap", min_value=1.0, step=500.0, width=180, **snap)
