"""Hybrid's settings and rules."""

from mtsp.model.problem import Problem
from mtsp.solvers.algorithm import Algorithm, Rehearsal, Setting, Variant

_OF_A_DAY = ("loads", "windows", "shift", "start_time", "allow_unserved")
_OF_A_WHOLE_DAY = (
    *("reloads", "reload_time", "pickups", "pairs", "needs", "several_windows", "break_window", "break_time"),
    *("max_distance", "max_trip_distance", "max_duration", "priorities", "under_way"),
)


def _is_a_whole_day(problem: Problem) -> bool:
    return any(rule.name in _OF_A_WHOLE_DAY and rule.binds(problem) for rule in problem.rules)


def _is_a_day(problem: Problem) -> bool:
    """The plain solver also takes all salesmen to have one matrix and one cap on stops."""
    caps = problem.crew.most_stops
    binding = {rule.name for rule in problem.rules if rule.binds(problem)}
    return bool(binding.intersection(_OF_A_DAY) or problem.profiles or caps.min() < caps.max())


HYBRID = Algorithm(
    name="hybrid",
    title="Hybrid",
    summary="Hybrid is made for thousands of stops.",
    solver="mtsp.solvers.hybrid.plain:PlainHybrid",
    settings=(
        Setting(
            "then",
            str,
            "After the longest route",
            "What comes second. fair shortens the second longest route, then the third, and so on.",
            "fair",
            choices={"fair": "Share the rest fairly", "total": "Shorten the total"},
            what="What comes after the longest route",
            is_aim=True,
        ),
        Setting(
            "compact",
            bool,
            "Compact districts",
            "Keep each salesman to a district, and each street to one salesman, where the rules allow.",
            False,
            is_aim=True,
        ),
    ),
    rules=(
        *("speed", "service", "open_routes", "team", "bases", "max_stops", "assigned"),
        *_OF_A_DAY,
        *_OF_A_WHOLE_DAY,
    ),
    # With an assignment, it makes its first routes in another way.
    rehearsals=(
        Rehearsal(iterations=1),
        Rehearsal({"compact": True}, {"assigned": {1: 0}}, iterations=1),
    ),
    keeps_salesmen=True,
    watched=False,
    variants=(
        Variant(
            "whole day",
            _is_a_whole_day,
            "mtsp.solvers.hybrid.day.further.solver:WholeDayHybrid",
            (Rehearsal({"compact": True}, {"reloads": True}, iterations=1),),
        ),
        Variant(
            "day",
            _is_a_day,
            "mtsp.solvers.hybrid.day.solver:DayHybrid",
            (Rehearsal({"compact": True}, {"shift": (0, 1e6)}, iterations=1),),
        ),
    ),
)
