"""The rules under which each bound and each proof is valid. Under any other, it is not used."""

from typing import NamedTuple

import numpy as np

from mtsp.bounds.trees import is_metric
from mtsp.model.problem import Problem

_OF_LEGS = {"speed", "service", "open_routes", "team", "bases"}
_OF_ONE_TRIP = _OF_LEGS | {
    *("max_stops", "assigned", "needs", "loads", "capacity", "max_duration"),
    *("windows", "shift", "start_time", "allow_unserved", "priorities"),
}
# These only forbid routes or lengthen them, so a method that passes over them errs downwards.
_NARROWING = _OF_ONE_TRIP | {
    *("pickups", "pairs", "several_windows", "break_time", "break_window"),
    *("max_distance", "max_trip_distance"),
}
_WITH_RELOADS = _NARROWING | {"reloads", "reload_time"}


class Validity(NamedTuple):
    rules: set[str]
    skips_reloads: bool = False
    """It measures a route as if it went straight on at each reload, which must then be no longer."""

    def holds(self, problem: Problem) -> bool:
        if not all(rule.name in self.rules for rule in problem.rules):
            return False
        if not (self.skips_reloads and problem.reloads) or is_metric(problem):
            return True
        at_base = problem.reload_time / problem.crew.pace.max()
        variant = (problem.rounding, at_base, *np.unique(problem.crew.starts).tolist())
        return problem.shared(_no_reload_is_a_shortcut, variant)


LONE_STOPS = Validity(_WITH_RELOADS | {"under_way"})
TREE = WINDOWS_APART = TOTAL_DISTANCE = Validity(_WITH_RELOADS)
FLEET_CAPACITY = LOADS_APART = INSERTION = Validity(_NARROWING)
TRIPS_TO_COME = Validity(_NARROWING | {"under_way"})
SETS_OF_STOPS = REACH = Validity(_WITH_RELOADS, skips_reloads=True)
"""The second is for the Lagrangian bound, and for the two searches that share its relaxation."""
SETS_ARE_EXACT = Validity(_OF_ONE_TRIP)
"""Beyond these, the routes that it finds are optimal only if they happen to keep the other rules."""


def _no_reload_is_a_shortcut(problem: Problem) -> bool:
    if problem.rounding != "none":
        return False
    at_base = problem.reload_time / problem.crew.pace.max()
    return all(
        (row <= row[base] + at_base + legs[base]).all()
        for legs in problem.matrices
        for base in np.unique(problem.crew.starts)
        for row in legs
    )
