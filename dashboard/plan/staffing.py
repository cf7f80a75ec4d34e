"""How many do I need? The fewest who keep a limit, and the longest route against their number."""

from collections.abc import Sequence

import streamlit as st

from mtsp import InputError, Result
from mtsp.bounds.impossible import rules_in_the_way
from mtsp.documents.jobs.search import find_fewest, sweep
from mtsp.documents.runs import key_of, last_sweep, show_run
from mtsp.model.units import seconds_in
from mtsp.planning.series import head_counts
from mtsp.planning.sweep import enough, usual_last
from mtsp.plots.staffing import staffing_figure
from mtsp.support.words import head_count

from ..chart import Click, live_chart
from ..holder import held
from ..panels import keep_drawing
from ..text import complain, escape
from .day import Day

_SECONDS_BETWEEN_FRAMES = 0.4


def show_staffing(day: Day) -> None:
    try:
        limit = _fewest(day)
        _order(day)
    except InputError as error:
        complain(error)
        return
    binder = day.desk.binder
    every = _SECONDS_BETWEEN_FRAMES if binder.running else None
    keep_drawing(lambda: _chart(Day(day.desk), bool(every), limit), every, lambda: binder.running)


def _fewest(day: Day) -> float | None:
    """Return the limit, in the unit of the routes."""
    unit = day.problem.length_unit
    per_unit, kept = seconds_in(unit), {"key": f"plan-limit-{unit}", "persist_state": "session"}
    label = "Longest route allowed" + (", hours" if per_unit else f", {escape(unit)}" if unit else "")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        typed = st.number_input(label, value=None, step=0.5, format="%g", width=230, **kept)  # type: ignore[call-overload]
        limit = typed * 3600 / per_unit if typed and per_unit else typed
        pressed = st.button("Find the fewest", icon=":material/group_remove:")
    if pressed:
        if limit is None:
            raise InputError("First say how long a route may be.")
        find_fewest(day.desk.mine(), limit)
        st.rerun()
    return limit


def _order(day: Day) -> None:
    problem, job = day.problem, day.desk.binder.running
    counts, scope = head_counts(problem), f"{problem.name}-{problem.size}-{len(problem.team)}"
    guess = held(f"staffing.guess-{scope}", lambda: min(usual_last(problem), counts[-1]))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        first, last = (
            st.number_input(label, value=usual, width=111, key=f"{label}-{scope}", persist_state="session")
            for label, usual in (("From", counts[0]), ("To", guess))
        )
        line = "Plans the day for each number of salesmen, to show where another one stops helping."
        if job:
            st.button(
                "Stop charting", icon=":material/stop:", on_click=job.stop, disabled=not day.desk.is_mine
            )
        elif st.button("Chart it", icon=":material/show_chart:", help=line):
            sweep(day.desk.mine(), first, last)
            st.rerun()


def _chart(day: Day, is_live: bool, limit: float | None) -> None:
    points, job = last_sweep(day.document), day.desk.binder.job

    def clicked(click: Click) -> None:
        for point in points:
            if point.facts["salesmen"] == click.customdata:
                day.desk.send(show_run, point.number)
                st.rerun()

    is_sweep = job and job.is_a_sweep and key_of(job.series.problem) == key_of(day.problem)
    counts = job.series.counts if is_sweep else points[0].facts["counts"] if points else []
    if is_sweep and not (points and points[0].group == job.group):
        points = []
    found = [point.latest for point in points if point.latest]
    if not counts:
        return
    with st.container(key="staffing-words"):
        if is_sweep and job.errors:
            complain(job.errors[0])
        elif is_live:
            st.markdown(f":blue-badge[Planning] {len(found)} of {len(counts)} are done.")
        elif not found:
            st.markdown(f"No plan was found that serves every stop.{rules_in_the_way(day.problem)}")
        else:
            st.markdown(f"{_conclusion(found, counts[0])} :gray[Click a point to open its plan.]")
    figure = staffing_figure(
        found,
        counts,
        unit=day.problem.length_unit,
        enough=None if is_live else enough(found),
        shown=day.problem.salesmen if day.draft else None,
        limit=limit,
    )
    live_chart(figure, "staffing", height=340, description="The longest route by salesmen", on_click=clicked)


def _conclusion(found: Sequence[Result], first: int) -> str:
    fewest, most = (len(one.solution.routes) for one in (found[0], found[-1]))
    words = f"No plan was found for fewer than **{fewest:,}**. " if fewest > first else ""
    if point := enough(found):
        count = head_count(len(point.solution.routes))
        return f"{words}Beyond **{count}**, more shorten the longest route by under 1%."
    return words + (f"More salesmen help all the way to **{most:,}**." if most > fewest else "")
