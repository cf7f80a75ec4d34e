"""Step 3: the plan, as a map, a table and a timeline that share one choice."""

import math
from functools import partial

import streamlit as st

from mtsp import InputError
from mtsp.documents.entrants import set_settings
from mtsp.io.write.saved import solution_of
from mtsp.model.clock import Clock, clock_of, rounded_text
from mtsp.model.solution import Draft
from mtsp.model.territories import overlap_text
from mtsp.plots import route_figure
from mtsp.plots.routes import styles_by_bearing
from mtsp.plots.timeline import MOST_ROUTES, MOST_STOPS, timeline_figure

from ..binding import bound
from ..chart import Click, live_chart
from ..desk import Desk
from ..files import show_downloads
from ..keeping.runs import show_runs
from ..panels import keep_drawing, show_folded
from ..source.remedies import show_error
from ..text import escape, message
from .day import Day
from .like import show_like
from .panel import show_panel
from .printing import offer_changed_sheets, offer_sheets
from .proposal import show_proposal
from .roster import distance_text, show_roster
from .staffing import show_staffing
from .status import awaits_a_choice, faults_of, status_text
from .toolbar import offer_ways_out, order_search

_HEIGHT, _MOST_NAMED = 540, 60
_PLACES_DRAWN_A_SECOND = 5_000
_FORMATS = (".xlsx", ".csv", ".gpx", ".kml", ".geojson", ".json")


def show_board(desk: Desk) -> None:
    day = Day(desk)
    is_live, error = day.worker is not None, desk.error or next(iter(day.runs.errors), day.document.misfit)
    show_error(desk, error, "plan-error", partial(order_search, desk, afresh=False))
    every = max(0.5, day.problem.size / _PLACES_DRAWN_A_SECOND) if is_live else None
    keep_drawing(lambda: _frame(Day(desk)), every, lambda: desk.binder.running)
    with st.container():
        if not is_live and (outcome := day.outcome):
            with st.container(horizontal=True, gap="small"):
                stem = f"{day.problem.name}-m{day.problem.salesmen}"
                offer_sheets(day, solution_of(outcome), "Printable sheets", stem)
                show_downloads(outcome, only=_FORMATS)
        elif not is_live and day.draft:
            wanted = "is accepted" if day.document.now.agreed else "keeps every rule"
            st.caption(f"The sheets and downloads are back once the plan {wanted}.")
    with st.container():
        if not is_live:
            if not day.document.is_under_way:
                show_folded("Plan like an earlier day", partial(show_like, desk), "like-panel")
                show_folded("How many do I need?", partial(show_staffing, day), "staffing-panel")
            show_runs(desk, day.runs)


def _frame(day: Day) -> None:
    draft, selection = day.shown, day.selection
    with st.container(horizontal=True, vertical_alignment="center", gap="large", key="figures"):
        with st.container(key="plan-status", width="stretch"):
            st.markdown(status_text(day))
        if draft and day.outcome and not day.worker:
            offer_changed_sheets(day, draft)
        if draft:
            _figures(draft)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="breaches"):
        if draft and not day.worker and not awaits_a_choice(day, draft) and (faults := faults_of(draft)):
            st.error("  \n".join(map(message, faults)), icon=":material/error:")
            offer_ways_out(day)
    with st.container(key="proposal-notes"):
        if draft and not day.worker and (agreed := day.document.now.agreed) and agreed.draft:
            with st.container(border=True, gap="xsmall", key="proposal"):
                show_proposal(day, agreed.draft, draft, _clock(draft))
    if draft is None:
        live_chart(route_figure(day.problem), "plan-routes", height=_HEIGHT, description="Map of the stops")
        _districts(day)
        return

    def clicked(click: Click) -> None:
        day.select(click.customdata)

    styles = day.runs.search.facts.get("styles") if day.runs.search else day.document.styles
    styles = styles if styles and len(styles) == len(draft.routes) else styles_by_bearing(draft)
    clock = _clock(draft)
    left, right = st.columns([60, 40], gap="small")
    with left:
        figure = route_figure(
            draft.problem,
            draft,
            styles=styles,
            selection=selection,
            on_the_clock=bool(clock),
            on_roads=not day.worker,
            most_named=_MOST_NAMED,
            districts=day.document.is_compact,
        )
        live_chart(figure, "plan-routes", height=_HEIGHT, description="Map of the routes", on_click=clicked)
        _districts(day)
        if draft.problem.roads and draft.problem.roads.complaint:
            st.caption(message(draft.problem.roads.complaint))
    with right:
        show_roster(day, draft, clock, styles)
        with st.container(border=True, gap="xsmall", key="panel"):
            show_panel(day, draft, clock, styles)
    m = len(draft.routes)
    if len(draft.problem.crew.stops) > MOST_STOPS or m > MOST_ROUTES or math.isinf(draft.max):
        st.caption(f"The timeline is drawn for up to {MOST_STOPS:,} stops and {MOST_ROUTES} salesmen.")
    else:
        figure = timeline_figure(draft, clock, styles=styles, selection=selection)
        height = 96 + (52 if m <= 12 else 30) * m
        live_chart(figure, "timeline", height=height, description="Each salesman's day", on_click=clicked)


def _districts(day: Day) -> None:
    if day.problem.coordinates is None:
        return
    is_compact = day.document.is_compact
    with st.container(horizontal=True, vertical_alignment="center", key="districts-row"):
        choice = bound("plan-compact", is_compact, lambda new: day.desk.send(set_settings, compact=new))
        line = "Keeps each salesman to a district, and each street to one salesman, where the rules allow."
        st.toggle("Compact districts", help=line, disabled=bool(day.worker), **choice)
        if day.draft and not day.worker:
            was_compact = bool(day.found and day.found.settings.as_dict().get("compact"))
            advice = "" if was_compact == is_compact else "**Plan again** applies your choice."
            st.caption(f"{overlap_text(day.draft)}. {advice}" if is_compact else advice)


def _clock(draft: Draft) -> Clock | None:
    """None too where the routes are beyond all times of day."""
    clock = clock_of(draft.problem)
    try:
        return clock if clock and clock.text(draft.max + draft.problem.day.spans[:, 0].max()) else None
    except InputError:
        return None


def _figures(draft: Draft) -> None:
    problem, clock = draft.problem, _clock(draft)
    walks = [walk for walk in draft.walks() if len(walk.stops)]
    done = clock.text(max(walk.leaves + walk.length for walk in walks)) if clock and walks else ""
    figures = {
        "Longest route": rounded_text(draft.max, problem.length_unit),
        "Shortest": rounded_text(draft.min, problem.length_unit) if len(draft.routes) > 1 else "",
        "All done by": done,
        "All together": rounded_text(draft.total, problem.length_unit),
        "Distance": distance_text(draft, walks),
    }
    for label, figure in figures.items():
        if figure:
            st.metric(label, escape(figure), width="content")
