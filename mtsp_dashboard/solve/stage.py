"""All that moves during a run: the map, the headline figures, convergence and the bars."""

import math

import streamlit as st

from mtsp.datasets import published_value
from mtsp.plots import Curve, bars_figure, convergence_figure
from mtsp.plots.routes import styles_by_bearing
from mtsp.snapshot import meets_bound
from mtsp_dashboard.chart import live_chart
from mtsp_dashboard.crews.mover import is_moving, show_mover
from mtsp_dashboard.solve.desk import Desk
from mtsp_dashboard.solve.route_map import show_map, show_map_switches
from mtsp_dashboard.solve.words import problem_line, run_colour, run_label, status_line
from mtsp_dashboard.text import escape, length_text

_PLACES_SENT_A_SECOND = 200_000
MOST_EARLIER_CURVES = 5
_AXES = {"iteration": "Iterations", "seconds": "Time"}
_UNKNOWN = "–"


def frame_seconds(desk: Desk) -> float | None:
    """How often there is something to draw; None if never. Frames take time from a compilation."""
    if not desk.busy:
        return None
    if any(worker.compiling for worker in desk.live):
        return 0.5
    return max(0.1, desk.problem.size / _PLACES_SENT_A_SECOND)


def show_stage(desk: Desk, every: float | None, limit: float | None) -> None:
    """Redraw `every` so many seconds. When that no longer suits, have the whole page drawn again."""

    @st.fragment(run_every=every)
    def stage() -> None:
        if every is not None and every != frame_seconds(desk):
            st.rerun()
        is_race = len(desk.shown) > 1 and not desk.loaded and not is_moving(desk)
        (_race if is_race else _single)(desk, limit)

    stage()


def _single(desk: Desk, limit: float | None) -> None:
    left, right = st.columns([11, 9], gap="medium")
    with left.container(gap="xsmall"):
        st.markdown(problem_line(desk.drawn))
        show_map(desk, desk.solution, desk.leader, "routes")
        show_map_switches(desk)
    with right.container(gap="xsmall"):
        _status(desk, limit)
        _headlines(desk)
        with st.container(gap="xsmall"):
            if is_moving(desk):
                show_mover(desk, 375)
            else:
                _convergence(desk, 330, "iteration")
        _bars(desk)


def _race(desk: Desk, limit: float | None) -> None:
    with st.container(gap="xsmall"):
        left, right = st.columns([11, 9], gap="medium")
        left.markdown(problem_line(desk.drawn))
        with right:
            _status(desk, limit)
        for column, worker, key in zip(st.columns(2), desk.shown, ("routes", "rival-routes"), strict=True):
            with column.container(gap=None):
                solution = worker.run.latest.solution if worker.run.latest else None
                longest = (
                    escape(length_text(solution.max, desk.problem.length_unit)) if solution else _UNKNOWN
                )
                swatch = f':color[━━]{{foreground="{run_colour(worker)}"}}'
                st.markdown(f"{swatch} Run {run_label(worker)} &ensp; **{longest}**")
                show_map(desk, solution, worker, key, 280)
        left, right = st.columns([11, 9], gap="medium")
    with left.container(gap="xsmall"):
        _convergence(desk, 270, "seconds")
    with right.container(gap="xsmall"):
        st.caption(f"Ahead: run {run_label(leader)}" if (leader := desk.leader) else "Nobody is ahead yet.")
        _headlines(desk)
        _bars(desk)
        show_map_switches(desk)


def _status(desk: Desk, limit: float | None) -> None:
    st.container(key="status").markdown(status_line(desk, limit))


def _headlines(desk: Desk) -> None:
    solution, unit = desk.solution, desk.problem.length_unit
    bound, published = _lower_bound(desk), published_value(desk.drawn)

    def headline(label: str, figure: object, line: str) -> None:
        st.metric(label, escape(figure or _UNKNOWN), help=line or None)

    with st.container(horizontal=True, gap="xsmall", key="headlines"):
        headline("Longest route", solution and length_text(solution.max, unit), "")
        headline("Total", solution and length_text(solution.total, unit), "")
        optimal = solution and bound is not None and meets_bound(solution.max, bound)
        gap = "Optimal" if optimal else solution and bound and _gap(solution.max, bound)
        headline("vs. bound", gap, "No routes can beat the lower bound. The best ones may be well above it.")
        if published:
            line = escape(f"{length_text(published.value)}, from {published.source}.")
            headline("vs. published", solution and _gap(solution.max, published.value), line)


def _gap(length: float, reference: float) -> str:
    gap = round(100 * (length / reference - 1), 2)
    return _UNKNOWN if math.isinf(gap) else f"{gap:+.2f}%" if gap else "0.00%"


def _lower_bound(desk: Desk) -> float | None:
    if desk.plan and desk.plan.solution is desk.solution and desk.plan.lower_bound is not None:
        return desk.plan.lower_bound
    return next((w.run.latest.lower_bound for w in desk.shown + desk.earlier if w.run.latest), None)


def _convergence(desk: Desk, height: int, usual_axis: str) -> None:
    chart = st.container()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="axes"):
        latest = leader.run.latest if (leader := desk.leader) else None
        st.caption(f"Iteration {latest.iterations:,} · {latest.seconds:.2f} s" if latest else "")
        logarithmic = st.toggle("Log", True, key="log-scale", persist_state="session")
        by = st.segmented_control(
            "Convergence axis",
            _AXES,
            default=usual_axis,
            format_func=_AXES.__getitem__,
            required=True,
            key=f"axis-{usual_axis}",
            label_visibility="collapsed",
            persist_state="session",
        )
    published = published_value(desk.drawn)
    figure = convergence_figure(
        [
            Curve(run_label(w), w.run.history.points(), run_colour(w), earlier=w not in desk.shown)
            for w in desk.earlier[-MOST_EARLIER_CURVES:] + desk.shown
            if w.run.problem.salesmen == desk.drawn.salesmen
        ],
        by="seconds" if by == "seconds" else "iteration",
        logarithmic=logarithmic,
        lower_bound=_lower_bound(desk),
        published=published.value if published else None,
        unit=desk.problem.length_unit,
    )
    with chart:
        description = "Convergence of the longest route"
        live_chart(figure, "convergence", height=height, description=description, secondary=True)


def _bars(desk: Desk) -> None:
    if solution := desk.solution:
        figure = bars_figure(solution, styles=styles_by_bearing(solution))
        live_chart(figure, "lengths", height=130, description="The routes' lengths", secondary=True)
