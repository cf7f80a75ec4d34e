"""A plan as one file, which opens on another machine."""

from mtsp.engine.snapshot import Result
from mtsp.io.archive import opening, unzipped, zipped
from mtsp.io.plans.choices import reading_of
from mtsp.io.plans.members import members_of, plan_in
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.options import File
from mtsp.io.write.saved import Outcome, solution_of
from mtsp.model.clock import Clock
from mtsp.model.lines import route_lines
from mtsp.model.solution import Draft
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_BYTES, check_bytes

PLAN_EXTENSION = ".mtspplan"
_MOST_UNPACKED_BYTES = 900_000_000


def plan_file(plan: SavedPlan) -> bytes:
    if plan.routes and plan.problem.roads:
        route_lines(plan.routes)
    data = zipped(members_of(plan))
    check_bytes(len(data), MOST_BYTES, "The plan's file")
    return data


def open_plan(file: File) -> SavedPlan:
    with opening(file.name, "its content"):
        return plan_in(unzipped(file.data, _MOST_UNPACKED_BYTES))


def render_plan(outcome: Outcome, clock: Clock | None = None) -> bytes:
    solution = solution_of(outcome)
    problem = solution.problem
    page = "plan" if problem.rules or problem.roads else "solve"
    settings = (outcome.settings.as_dict(),) if isinstance(outcome, Result) else ()
    reading, choices = reading_of(problem, "a plan's file")
    return plan_file(SavedPlan(problem.name, page, reading, choices, problem, solution, settings, "Plan"))


def read_plan_routes(file: File) -> Draft:
    if (routes := open_plan(file).routes) is None:
        raise InputError("The plan has no routes yet.")
    return routes
