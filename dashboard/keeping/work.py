"""A page's state as a plan."""

from collections.abc import Mapping
from typing import Any

from mtsp.io.plans.plan import SavedPlan
from mtsp.model.problem import same_problem
from mtsp.model.solution import Draft

from ..source.opened import Opened


def plan_of(
    page: str,
    opened: Opened,
    *candidates: Draft | None,
    settings: tuple[Mapping[str, Any], ...],
    step: str = "",
) -> SavedPlan:
    """With the first routes that are for this very problem."""
    origin, reading, choices, problem = opened
    routes = next((one for one in candidates if one and same_problem(one.problem, problem)), None)
    source = (origin.name, origin.file, origin.edits)
    return SavedPlan(problem.name, page, reading, choices, problem, routes, settings, step, *source)
