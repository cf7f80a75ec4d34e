"""All that moves during a run: the map, the headline figures, convergence and the bars."""

import math

import streamlit as st

from mtsp.bounds.verdict import fairness_text, verdict_on
from mtsp.documents.showing import Showing
from mtsp.io.datasets import published_value
from mtsp.plots import Curve, bars_figure, convergence_figure
from mtsp.plots.convergence import Axis
from mtsp.plots.race import race_figure
from mtsp.plots.routes import styles_by_bearing
from mtsp.support.words import length_text

from ..chart import live_chart
from ..desk import Desk
from ..keeping.runs import run_colour, run_label
from ..text import escape
from .population import show_population
from .race import show_small_maps, show_standings
from .route_map import is_large, show_map, show_map_switches
from .status import problem_line, status_line

_PLACES_SENT_A_SECOND = 600_000
MOST_EARLIER_CURVES = 5
_AXES = {"iteration": "Iterations", "seconds": "Time"}
_UNKNOWN = "–"


def frame_seconds(runs: Showing) -> float | None:
    """How often there is something to draw; None if never. Frames take time from a compilation."""
    if not runs.busy:
        return None
    if any(worker.compiling for worker in runs.live) or (is_large(runs.problem) and runs.leader is None):
        return 0.5
    return max(0.1, len(runs.shown) * max(0.05, runs.problem.size / _PLACES_SENT_A_SECOND))


def show_live(desk: Desk) -> None:
    runs = Showing(desk.binder)
    (_race if len(runs.shown) > 1 else _single)(runs)
    with st.container():
        show_population(runs)


def _single(runs: Showing) -> None:
    left, right = st.columns([11, 9], gap="medium")
    with left.container(gap="xsmall"):
        st.markdown(problem_line(runs.problem))
        show_map(runs, runs.solution, runs.leader, "routes")
        show_map_switches(runs)
    with right.container(gap="xsmall"):
        _status(runs)
        _headlines(runs)
        with st.container(gap="xsmall"):
            _convergence(runs, 330, "iteration")
        _bars(runs)


def _race(runs: Showing) -> None:
    left, right = st.columns([9, 11], gap="medium")
    with left.container(gap="xsmall"):
        st.markdown(problem_line(runs.problem))
        _convergence(runs, 265 if len(runs.shown) <= 4 else 330, "seconds")
    with right.container(gap="xsmall"):
        _status(runs)
        with st.container(key="standings"):
            show_standings(runs)
        if len(runs.shown) <= 3:
            _headlines(runs)
    show_small_maps(runs)


def _status(runs: Showing) -> None:
    with st.container(key="status", gap=None):
        st.markdown(status_line(runs))
        if shares := [worker.share_compiled for worker in runs.live if worker.compiling]:
            st.progress(min(shares))


def _headlines(runs: Showing) -> None:
    solution, unit = runs.solution, runs.problem.length_unit
    bound, published = _lower_bound(runs), published_value(runs.problem)

    def headline(label: str, figure: object, line: str) -> None:
        st.metric(label, escape(figure or _UNKNOWN), help=line or None)

    verdict = verdict_on(solution.problem, solution.max, bound) if solution and bound is not None else ""
    with st.container(horizontal=True, gap="xsmall", key="headlines"):
        headline("Longest route", solution and length_text(solution.max, unit), "")
        if solution and len(solution.routes) > 1:
            headline("Shortest", length_text(solution.min, unit), "")
        headline("Total", solution and length_text(solution.total, unit), "")
        gap = "0.00%" if verdict == "optimal" else solution and bound and _gap(solution.max, bound)
        line = "No routes can beat the lower bound. **Prove it**, under Stop rule, raises it further."
        headline("vs. bound", gap, line)
        if published:
            line = escape(f"{length_text(published.value)}, from {published.source}.")
            headline("vs. published", solution and _gap(solution.max, published.value), line)
    fairness = fairness_text(solution, runs.latest.fairness_cost) if solution and runs.latest else ""
    claim = "the longest route is optimal" if verdict == "optimal" else verdict
    words = " ".join(
        f"{one[0].upper()}{one[1:]}." for one in (claim, fairness and f"{fairness} to the total") if one
    )
    st.container(key="verdict").caption(escape(words) or "&nbsp;")


def _gap(length: float, reference: float) -> str:
    gap = round(100 * (length / reference - 1), 2)
    return _UNKNOWN if math.isinf(gap) else f"{gap:+.2f}%" if gap else "0.00%"


def _lower_bound(runs: Showing) -> float | None:
    """The highest that any run has proved, for plans that serve as much as the one on show."""
    solution, latest = runs.solution, (w.latest for w in (*runs.shown, *runs.earlier[-MOST_EARLIER_CURVES:]))
    left_out = solution.shortfall if solution else (0.0, 0)
    return max(
        (one.lower_bound for one in latest if one and one.solution.shortfall >= left_out), default=None
    )


def _convergence(runs: Showing, height: int, usual_axis: str) -> None:
    chart, is_race = st.container(), len(runs.shown) > 1
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="axes"):
        latest = None if is_race else runs.latest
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
    curves = [
        Curve(run_label(w), w.points, run_colour(w), earlier=w not in runs.shown)
        for w in (*(() if is_race else runs.earlier[-MOST_EARLIER_CURVES:]), *runs.shown)
    ]
    axis: Axis = "seconds" if by == "seconds" else "iteration"
    if is_race:
        figure = race_figure(curves, by=axis, logarithmic=logarithmic)
    else:
        published = published_value(runs.problem)
        figure = convergence_figure(
            curves,
            by=axis,
            logarithmic=logarithmic,
            unit=runs.problem.length_unit,
            subject=problem_line(runs.problem),
            lower_bound=_lower_bound(runs),
            published=published.value if published else None,
        )
    with chart:
        live_chart(figure, "convergence", height=height, description="Convergence of the longest route")


def _bars(runs: Showing) -> None:
    if solution := runs.solution:
        figure = bars_figure(solution, styles=styles_by_bearing(solution))
        live_chart(figure, "lengths", height=130, description="The routes' lengths", secondary=True)
