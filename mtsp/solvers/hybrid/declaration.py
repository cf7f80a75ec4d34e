"""Hybrid's rules. It has no settings of its own."""

from mtsp.solvers.algorithm import Algorithm, Rehearsal, Variant

_OF_A_DAY = ("loads", "windows", "shift", "start_time", "allow_unserved")
HYBRID = Algorithm(
    name="hybrid",
    title="Hybrid",
    summary="Hybrid is made for thousands of stops.",
    solver="mtsp.solvers.hybrid.solver:Hybrid",
    rules=("speed", "service", "open_routes", "team", "max_stops", "assigned", *_OF_A_DAY),
    # With an assignment, it makes its first routes in another way.
    rehearsals=(Rehearsal(iterations=1), Rehearsal(rules={"assigned": {1: 0}}, iterations=0)),
    watched=False,
    variants=(
        Variant(
            "day",
            _OF_A_DAY,
            "mtsp.solvers.hybrid.day.solver:DayHybrid",
            (Rehearsal(rules={"shift": (0, 1e6)}, iterations=1),),
        ),
    ),
)
