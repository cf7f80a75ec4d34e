"""Putting routes on show that are no run's."""

import math

import streamlit as st

from mtsp import Solution
from mtsp.bounds import lower_bound
from mtsp_dashboard import source
from mtsp_dashboard.solve.desk import Desk, Plan

# Above this, the bound would keep the user waiting after each move.
_MOST_BOUNDED = 3000


def open_plan(desk: Desk, plan: Plan) -> None:
    """The sidebar takes over the plan's salesmen and pins."""
    wanted, now = plan.solution.problem, source.current_problem()
    pins = {} if wanted.assigned == now.assigned else {"assigned": wanted.assigned}
    source.choose(salesmen=wanted.salesmen, **pins)
    if source.complaint() is None:
        problem = source.current_problem()
        bound = lower_bound(problem) if problem.size <= _MOST_BOUNDED else None
        desk.open(Plan(Solution(problem, plan.solution.routes), plan.before, bound), source.loaded_solution())


def free_pins() -> None:
    """The routes on show stay."""
    desk: Desk = st.session_state["desk"]
    if (solution := desk.solution) and solution.max < math.inf and not (desk.live or desk.is_behind):
        open_plan(desk, Plan(Solution(solution.problem.replace(assigned=()), solution.routes), (solution,)))
    else:
        source.choose(assigned=())
