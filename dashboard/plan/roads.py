"""The choice between straight lines and roads."""

import streamlit as st

from mtsp.io.read.on_roads import USUAL_MAX_SNAP
from mtsp.io.roads.sources import SAMPLE_MAPS
from mtsp.model.roads import PROFILES, source_name

from ..audience import is_shared, offered_roads
from ..binding import bound
from ..desk import Desk
from ..text import LABELS
from ..waiting import showing_progress

STRAIGHT = "None: as the crow flies"
_ORDER = "plan.roads"


def show_roads(desk: Desk) -> None:
    """For the user's own stops. The samples' places are made up."""
    origin, is_own = desk.document.refused or desk.document.origin, not is_shared()
    options = origin.options
    if origin.file is None or not (
        desk.document.refused or desk.document.reading.places.metric == "great_circle"
    ):
        return
    sources = dict.fromkeys(
        [*offered_roads(), *(SAMPLE_MAPS if is_own else ()), *filter(None, [options.roads])]
    )
    if not sources:
        return

    def order(**changes: object) -> None:
        # Not now, in a callback: a map takes a while, and the page is to show how far it is.
        st.session_state[_ORDER] = changes

    line = "Driving times on real roads, and addresses in place of coordinates."
    line += " Type the path of a map (.osm.pbf), or the address of your OSRM server." if is_own else ""
    with st.container(horizontal=True, vertical_alignment="bottom", key="roads"):
        st.selectbox(
            LABELS["roads"],
            [STRAIGHT, *sources],
            format_func=lambda source: (
                f"{source} (sample map)"
                if source in SAMPLE_MAPS
                else source
                if is_own or source == STRAIGHT
                else source_name(source)
            ),
            accept_new_options=is_own,
            help=line,
            width=420,
            **bound(
                "plan-roads",
                options.roads or STRAIGHT,
                lambda new: order(roads=None if new == STRAIGHT else new.strip(' "')),
            ),
        )
        if options.roads:
            st.segmented_control(
                LABELS["profile"],
                PROFILES,
                format_func=lambda profile: PROFILES[profile].capitalize(),
                required=True,
                label_visibility="collapsed",
                **bound("plan-profile", options.profile or "car", lambda new: order(profile=new)),
            )
        if options.roads and (
            options.max_snap
            or (desk.document.complaint and desk.document.complaint.message.offers("max_snap"))
        ):
            st.number_input(
                LABELS["max_snap"],
                1.0,
                step=500.0,
                format="%g",
                width=180,
                **bound(
                    "plan-snap", float(options.max_snap or USUAL_MAX_SNAP), lambda new: order(max_snap=new)
                ),
            )
    if changes := st.session_state.get(_ORDER):
        with showing_progress():
            desk.correct(**changes)
        del st.session_state[_ORDER]
        st.rerun()
