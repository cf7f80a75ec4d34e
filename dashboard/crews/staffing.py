"""How many do I need? The longest route against m."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from mtsp import InputError, Snapshot
from mtsp.planning.fewest import keeps
from mtsp.planning.series import head_counts
from mtsp.planning.sweep import Sweep, enough, usual_last
from mtsp.plots.staffing import staffing_figure
from mtsp.solvers.settings import Settings, default_seconds
from mtsp.support.words import head_count, length_text

from ..chart import Click, live_chart
from ..solve.runs import OpenedRoutes, TabRuns
from ..solve.series import SweepWorker
from ..text import escape, message
from .plans import open_plan

_SECONDS_BETWEEN_FRAMES = 0.4


def show_staffing(runs: TabRuns, settings: Settings | None, limit: float | None) -> None:
    """`settings` is None while the sidebar's are unusable."""
    _order(runs, settings)
    worker = runs.sweep
    if worker is None:
        st.caption("Solves the problem for each number of salesmen, to show where another one stops helping.")
        return
    polling = not worker.ended

    @st.fragment(run_every=_SECONDS_BETWEEN_FRAMES if polling else None)
    def chart() -> None:
        if polling and worker.ended:
            st.rerun()
        _chart(runs, worker, limit)

    chart()


def _order(runs: TabRuns, settings: Settings | None) -> None:
    problem, worker = runs.chosen, runs.sweep
    counts, scope = head_counts(problem), f"{problem.name}-{problem.size}-{len(problem.team)}"
    if st.session_state.get("staffing.guess", (None,))[0] != scope:
        st.session_state["staffing.guess"] = (scope, usual_last(problem))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        first = _number("From", scope, 1)
        last = _number("To", scope, min(st.session_state["staffing.guess"][1], counts[-1]))
        seconds = _number("Seconds each", scope, default_seconds(problem) / 5, format="%g", step=1.0)
        if worker and not worker.ended:
            st.button("Stop charting", icon=":material/stop:", on_click=worker.stop)
            return
        pressed = st.button("Chart it", icon=":material/show_chart:", disabled=settings is None)
    if pressed and settings:
        try:
            rule = settings.replace(time_limit=seconds, until_exhausted=True)
            runs.launch_sweep(Sweep(problem, rule, first, last))
        except InputError as error:
            st.error(message(error), icon=":material/error:")
        else:
            st.rerun()


def _number(label: str, scope: str, usual: float, **options: Any) -> Any:
    key = f"staffing-{label}-{scope}"
    return st.number_input(label, value=usual, width=110, key=key, persist_state="session", **options)


def _chart(runs: TabRuns, worker: SweepWorker, limit: float | None) -> None:
    plans, counts, unit = worker.sweep.plans, worker.sweep.counts, runs.chosen.length_unit

    def clicked(click: Click) -> None:
        for plan in plans:
            if plan.solution.problem.salesmen == click.customdata and not runs.live:
                open_plan(runs, OpenedRoutes(plan.solution))
                st.rerun()

    with st.container(key="staffing-words"):
        if worker.error:
            st.error(message(worker.error), icon=":material/error:")
        elif worker.compiling:
            st.markdown(":orange-badge[Compiling] Only the first time that a solver runs.")
        elif not worker.ended:
            st.markdown(f":blue-badge[Solving] {len(plans)} of {len(counts)} are done.")
        else:
            is_open = runs.plan and runs.plan.solution is runs.solution and not runs.plan.before
            hint = (
                f"The plan for {runs.problem.salesmen:,} is open, on the map above."
                if is_open
                else "Click a point to open its plan."
            )
            st.markdown(f"{_conclusion(plans, limit, unit)} :gray[{hint}]" if plans else "No plan was found.")
    figure = staffing_figure(
        plans,
        counts,
        unit=unit,
        enough=enough(plans) if worker.ended else None,
        shown=runs.problem.salesmen if runs.solution else None,
        limit=limit,
    )
    live_chart(figure, "staffing", height=340, description="The longest route by salesmen", on_click=clicked)


def _conclusion(plans: Sequence[Snapshot], limit: float | None, unit: str) -> str:
    if plan := enough(plans):
        words = (
            f"Beyond **{head_count(len(plan.solution.routes))}**, more shorten the longest route by under 1%."
        )
    elif len(plans) > 1:
        words = f"More salesmen help all the way to **{len(plans[-1].solution.routes):,}**."
    else:
        words = ""
    if limit is not None:
        kept = [len(plan.solution.routes) for plan in plans if keeps(plan.solution.max, limit)]
        who = (
            f"The first to keep the limit has **{kept[0]:,}**"
            if kept
            else f"None keeps {escape(length_text(limit, unit))}"
        )
        words += f" {who}."
    return words
