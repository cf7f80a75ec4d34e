"""How many do I need? The fewest who keep a limit, and the longest route against their number."""

import streamlit as st

from mtsp import InputError, Result
from mtsp.model.problem import same_problem
from mtsp.model.units import seconds_in
from mtsp.planning.series import head_counts
from mtsp.planning.sweep import Sweep, enough, usual_last
from mtsp.plots.staffing import staffing_figure
from mtsp.solvers.settings import default_seconds
from mtsp.support.words import head_count

from ..chart import Click, live_chart
from ..text import escape, message
from .planner import Planner
from .workers import PlanWorker

_SECONDS_BETWEEN_FRAMES = 0.4


def show_staffing(day: Planner) -> None:
    panel = st.expander("How many do I need?", key="staffing-panel", on_change="rerun")
    if not panel.open:
        return
    with panel:
        try:
            limit = _fewest(day)
            _order(day)
        except InputError as error:
            st.error(message(error), icon=":material/error:")
            return
        worker = day.sweeper
        if (
            worker
            and isinstance(sweep := worker.series, Sweep)
            and same_problem(sweep.problem, day.problem, "salesmen")
        ):
            polling = not worker.ended

            @st.fragment(run_every=_SECONDS_BETWEEN_FRAMES if polling else None)
            def chart() -> None:
                if polling and worker.ended:
                    st.rerun()
                _chart(day, worker, sweep, limit)

            chart()


def _fewest(day: Planner) -> float | None:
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
        day.find_fewest(limit, day.seconds)
        st.rerun()
    return limit


def _order(day: Planner) -> None:
    problem, worker = day.problem, day.sweeper
    counts, scope = head_counts(problem), f"{problem.name}-{problem.size}-{len(problem.team)}"
    if st.session_state.get("staffing.guess", (None,))[0] != scope:
        st.session_state["staffing.guess"] = (scope, min(usual_last(problem), counts[-1]))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        first, last = (
            st.number_input(
                label, value=usual, width=111, key=f"staffing-{label}-{scope}", persist_state="session"
            )
            for label, usual in (("From", counts[0]), ("To", st.session_state["staffing.guess"][1]))
        )
        if worker and not worker.ended:
            st.button("Stop charting", icon=":material/stop:", on_click=worker.stop)
            return
        line = "Plans the day for each number of salesmen, to show where another one stops helping."
        pressed = st.button("Chart it", icon=":material/show_chart:", help=line)
    if pressed:
        day.chart(first, last, (day.seconds or default_seconds(problem)) / 5)
        st.rerun()


def _chart(day: Planner, worker: PlanWorker, sweep: Sweep, limit: float | None) -> None:
    plans = sweep.snapshots

    def clicked(click: Click) -> None:
        for plan in plans:
            if plan.solution.problem.salesmen == click.customdata:
                day.open_result(Result(**vars(plan), settings=sweep.settings, history=()))
                st.rerun()

    with st.container(key="staffing-words"):
        if worker.error:
            st.error(message(worker.error), icon=":material/error:")
        elif not worker.ended:
            st.markdown(f":blue-badge[Planning] {len(plans)} of {len(sweep.counts)} are done.")
        elif not plans:
            st.markdown("No plan was found that serves every stop.")
        else:
            st.markdown(f"{_conclusion(sweep)} :gray[Click a point to open its plan.]")
    figure = staffing_figure(
        plans,
        sweep.counts,
        unit=day.problem.length_unit,
        enough=enough(plans) if worker.ended else None,
        shown=day.problem.salesmen if day.draft else None,
        limit=limit,
    )
    live_chart(figure, "staffing", height=340, description="The longest route by salesmen", on_click=clicked)


def _conclusion(sweep: Sweep) -> str:
    fewest, most = (len(plan.solution.routes) for plan in (sweep.snapshots[0], sweep.snapshots[-1]))
    words = f"No plan was found for fewer than **{fewest:,}**. " * (fewest > sweep.counts[0])
    if plan := enough(sweep.snapshots):
        count = head_count(len(plan.solution.routes))
        return f"{words}Beyond **{count}**, more shorten the longest route by under 1%."
    return words + f"More salesmen help all the way to **{most:,}**." * (most > fewest)
