"""Beside the map: give a stop to another salesman, see what it costs, and pin it."""

import math

import streamlit as st

from mtsp import Solution
from mtsp.model.crew import route_name
from mtsp.model.places import ANYBODY
from mtsp.planning.moves import Move, moved, moves_of, pinned, salesman_of
from mtsp.plots import route_colour
from mtsp.plots.routes import styles_by_bearing
from mtsp.plots.text import shortened
from mtsp.support.words import length_text

from ..binding import bound
from ..solve.runs import OpenedRoutes, TabRuns
from ..text import escape
from .plans import open_plan

SWITCH, _STOP = "move-stops", "mover.stop"
_MOST_LISTED_STOPS = 2_000
_MOST_OFFERS = 4
_MOST_UNDONE = 50


def can_move(runs: TabRuns) -> bool:
    solution = runs.solution
    usable = solution is not None and len(solution.routes) > 1 and solution.max < math.inf
    return usable and not runs.live and not runs.is_behind


def is_moving(runs: TabRuns) -> bool:
    return bool(st.session_state.get(SWITCH)) and can_move(runs)


def selected_stop(runs: TabRuns) -> int | None:
    stop: int | None = st.session_state.get(_STOP)
    return stop if is_moving(runs) and stop is not None and stop in runs.problem.crew.stops else None


def select(place: int | None) -> None:
    st.session_state[_STOP] = place


def show_mover(runs: TabRuns, height: int) -> None:
    solution, stop = runs.solution, selected_stop(runs)
    assert solution is not None
    with st.container(border=True, height=height, gap="xsmall", key="mover"):
        with st.container(horizontal=True, vertical_alignment="center", gap="small", wrap=False):
            _picker(solution, stop)
            if stop is not None:
                _pin(runs, solution, stop)
        with st.container(height="stretch", gap="xsmall"):
            if stop is None:
                st.caption("Click a stop on the map to see what it costs to give it to somebody else.")
            else:
                _offers(runs, solution, stop)
        _footer(runs, solution)


def _picker(solution: Solution, stop: int | None) -> None:
    problem = solution.problem
    many = len(problem.crew.stops) > _MOST_LISTED_STOPS
    stops = ([] if stop is None else [stop]) if many else problem.crew.stops.tolist()
    labels, seen = {}, set()
    for place in stops:
        name = problem.names[place]
        labels[place] = f"{name} (#{place})" if name in seen else name
        seen.add(name)
    st.selectbox(
        "Stop to move",
        labels,
        index=None,
        format_func=labels.__getitem__,
        placeholder="Pick a stop",
        label_visibility="collapsed",
        **bound("mover-stop", stop, select),
    )


def _pin(runs: TabRuns, solution: Solution, stop: int) -> None:
    is_pinned = bool(solution.problem.crew.owner[stop] != ANYBODY)
    st.checkbox(
        f"Pinned to {_name(solution, salesman_of(solution, stop))}",
        help="The solver leaves a pinned stop with its salesman. Moving a stop pins it.",
        **bound("mover-pin", is_pinned, lambda pin: _edit(runs, pinned(solution, stop, pin))),
    )


def _offers(runs: TabRuns, solution: Solution, stop: int) -> None:
    moves, styles = moves_of(solution, stop), styles_by_bearing(solution)
    if len(moves) > _MOST_OFFERS:
        others = {move.salesman: move for move in moves[_MOST_OFFERS - 1 :]}
        moves = moves[: _MOST_OFFERS - 1]
    else:
        others = {}
    for move in moves:
        _offer(runs, solution, move, styles[move.salesman])
    if others:
        row = st.container()
        other = st.selectbox(
            "Another salesman",
            sorted(others),
            index=None,
            format_func=lambda salesman: route_name(solution.problem, salesman),
            placeholder="Another salesman",
            label_visibility="collapsed",
        )
        if other is not None:
            with row:
                _offer(runs, solution, others[other], styles[other])


def _offer(runs: TabRuns, solution: Solution, move: Move, style: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="small", wrap=False):
        st.button(
            f':color[■]{{foreground="{route_colour(style)}"}} To {_name(solution, move.salesman)}',
            key=f"move-to-{move.salesman}",
            width=170,
            disabled=move.obstacle is not None,
            on_click=lambda: _edit(runs, moved(solution, move)),
        )
        st.markdown(
            f":gray[No: {move.obstacle}.]" if move.obstacle else _cost(solution, move.longest, move.total)
        )


def _footer(runs: TabRuns, solution: Solution) -> None:
    before = runs.plan.before if runs.plan and runs.plan.solution is solution else ()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Optimise again", icon=":material/trending_down:", on_click=_optimise)
        st.button("Undo", icon=":material/undo:", disabled=not before, on_click=_undo, args=(runs, before))
        if before:
            st.caption(f"So far: {_cost(before[0], solution.max, solution.total)}", width="stretch")


def _cost(before: Solution, longest: float, total: float) -> str:
    def change(new: float, old: float) -> str:
        if math.isclose(new, old, rel_tol=1e-9):
            return "the same"
        size, unit = abs(new - old), before.problem.length_unit
        amount = escape(f"{size:.2f} {unit}" if 0.01 <= size < 10 <= old else length_text(size, unit))
        return f":red[+{amount}]" if new > old else f":green[−{amount}]"

    return f"longest {change(longest, before.max)}, total {change(total, before.total)}"


def _name(solution: Solution, salesman: int) -> str:
    return escape(shortened(route_name(solution.problem, salesman), 18))


def _edit(runs: TabRuns, edited: Solution) -> None:
    assert runs.solution is not None
    before = runs.plan.before if runs.plan and runs.plan.solution is runs.solution else ()
    # The first stays, as what the changes are measured against.
    open_plan(runs, OpenedRoutes(edited, (*before[:1], *before[1:][-_MOST_UNDONE:], runs.solution)))
    st.rerun()


def _undo(runs: TabRuns, before: tuple[Solution, ...]) -> None:
    open_plan(runs, OpenedRoutes(before[-1], before[:-1]))
    st.rerun()


def _optimise() -> None:
    st.session_state["order"] = "improve"
    st.rerun()
