"""Which rules stand in the way of a plan, found by doing without each in turn."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy, remedy


class Cause(NamedTuple):
    title: str
    fields: tuple[str, ...]
    """Of the problem, and of its salesmen."""
    remedy: Remedy


_SUSPECTS = (
    Cause("the time windows", ("windows",), remedy("do without the windows", windows=False)),
    Cause("the capacity", ("capacity",), remedy("raise the capacity", capacity=...)),
    Cause("the shifts", ("shift",), remedy("lengthen the shifts", shift=...)),
    Cause(
        "the salesmen's own limits",
        ("max_stops", "max_distance", "max_trip_distance", "max_duration"),
        remedy("raise those"),
    ),
)


def suspects(problem: Problem) -> list[Cause]:
    """Those that the problem has."""
    holders = (problem, *problem.team)
    return [
        suspect
        for suspect in _SUSPECTS
        if any(getattr(holder, name, None) not in (None, ()) for holder in holders for name in suspect.fields)
    ]


def causes(problem: Problem, has_a_plan: Callable[[Problem], bool]) -> list[Cause]:
    """Each of them alone is enough to lift."""
    found = []
    for suspect in suspects(problem):
        with suppress(InputError):  # It is proved impossible even so.
            if has_a_plan(_without(problem, suspect.fields)):
                found.append(suspect)
    return found


def _without(problem: Problem, fields: tuple[str, ...]) -> Problem:
    own: dict[str, Any] = dict.fromkeys(name for name in fields if name in Salesman._fields)
    team = [member._replace(**own) for member in problem.team]
    shared = {name: getattr(Problem, name) for name in fields}
    return problem.replace(team=team, salesmen=problem.salesmen, **shared)
