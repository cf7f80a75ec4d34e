"""Hybrid's rules. It has no settings of its own."""

from mtsp.solvers.algorithm import Algorithm, Rehearsal

HYBRID = Algorithm(
    name="hybrid",
    title="Hybrid",
    summary="Hybrid is made for thousands of stops.",
    solver="mtsp.solvers.hybrid.solver:Hybrid",
    rules=("speed", "service", "open_routes", "team", "max_stops", "assigned"),
    # With an assignment, it makes its first routes in another way.
    rehearsals=(Rehearsal(iterations=1), Rehearsal(rules={"assigned": {1: 0}}, iterations=0)),
)
