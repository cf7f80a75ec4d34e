"""Putting routes on show that are no run's."""

import math

import streamlit as st

from mtsp import Solution
from mtsp.bounds.lower import lower_bound

from .. import source
from ..solve.runs import OpenedRoutes, TabRuns

# Above this, the bound would keep the user waiting after each move.
_MOST_BOUNDED = 3000


def open_plan(runs: TabRuns, plan: OpenedRoutes) -> None:
    """The sidebar takes over the plan's salesmen and pins."""
    wanted, now = plan.solution.problem, source.current_problem()
    pins = {} if wanted.assigned == now.assigned else {"assigned": wanted.assigned}
    source.choose(salesmen=wanted.salesmen, **pins)
    if source.complaint() is None:
        problem = source.current_problem()
        bound = lower_bound(problem) if problem.size <= _MOST_BOUNDED else None
        runs.open(
            OpenedRoutes(Solution(problem, plan.solution.routes), plan.before, bound),
            source.loaded_solution(),
        )


def free_pins() -> None:
    """The routes on show stay."""
    runs: TabRuns = st.session_state["runs"]
    if (solution := runs.solution) and solution.max < math.inf and not (runs.live or runs.is_behind):
        open_plan(
            runs, OpenedRoutes(Solution(solution.problem.replace(assigned=()), solution.routes), (solution,))
        )
    else:
        source.choose(assigned=())
