"""What every export says beside the routes."""

from mtsp.bounds.reasons import unserved_reasons
from mtsp.model.addresses import FOUND_AS
from mtsp.model.problem import Problem
from mtsp.model.roads import OSM_CREDIT
from mtsp.model.solution import Draft
from mtsp.model.understood import skipped_text

WHY_SKIPPED = "Skipped, since its address was not placed."


def unserved_visits(solution: Draft) -> list[tuple[int, str, str]]:
    """Each unserved stop, with its name and the reason."""
    return [(stop, solution.problem.names[stop], why) for stop, why in unserved_reasons(solution).items()]


def map_credit(problem: Problem) -> str:
    """Empty where nothing comes from a map."""
    return f"Map data {OSM_CREDIT}" if problem.roads or FOUND_AS in problem.columns else ""


def remarks_on(problem: Problem) -> str:
    """For a format that has one place for text."""
    return ". ".join(filter(None, (skipped_text(problem), map_credit(problem))))
