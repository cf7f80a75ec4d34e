"""Putting routes on show that are no run's."""

from mtsp import Solution
from mtsp_dashboard import source
from mtsp_dashboard.solve.desk import Desk, Plan


def open_plan(desk: Desk, plan: Plan) -> None:
    """The sidebar takes over the plan's salesmen and pins."""
    wanted, now = plan.solution.problem, source.current_problem()
    pins = {} if wanted.assigned == now.assigned else {"assigned": wanted.assigned}
    source.choose(salesmen=wanted.salesmen, **pins)
    if source.complaint() is None:
        solution = Solution(source.current_problem(), plan.solution.routes)
        desk.open(plan._replace(solution=solution), source.loaded_solution())
