"""CSA's settings and rules."""

from mtsp.model.problem import Problem
from mtsp.solvers.algorithm import FOLDED_RULES, Algorithm, Rehearsal, Setting
from mtsp.support.limits import MOST_MATRIX_STOPS

MUTATIONS = {
    "reverse": "Reverse a segment (the paper's)",
    "move": "Move one stop",
    "reverse2": "Reverse two segments",
    "reverse3": "Reverse three segments",
    "mixed": "A mixture",
}
LOCAL_SEARCHES = {"reverse-move": "Reverse and move (the paper's)", "2-opt": "2-opt only"}


def _too_large_to_fold(problem: Problem) -> str | None:
    if problem.rules and problem.size - 1 > MOST_MATRIX_STOPS:
        return f"it folds speed, service and open routes into a matrix of up to {MOST_MATRIX_STOPS:,} stops."
    return None


CSA = Algorithm(
    name="csa",
    title="CSA",
    summary="CSA is the paper's Competitive Search Algorithm.",
    solver="mtsp.solvers.csa.solver:CompetitiveSearch",
    settings=(
        Setting(
            "population",
            int,
            "Population",
            "How many solutions compete. More explore further, but iterate slower.",
            default=50,
            least=1,
            most=10_000,
            what="The population p",
            symbol="p",
            step=10,
        ),
        Setting(
            "theta",
            float,
            "Share kept",
            "The share of the population that survives each iteration. The paper advises 0.2.",
            default=0.2,
            most=1,
            what="θ (theta), the share kept,",
            symbol="θ",
            step=0.05,
        ),
        Setting(
            "mutation",
            str,
            "Mutation",
            "How a child is made from a kept solution.",
            "reverse",
            choices=MUTATIONS,
        ),
        Setting(
            "neighbours",
            int,
            "Neighbours",
            "How many of a stop's nearest stops the local search tries. The paper uses 6.",
            default=6,
            least=1,
            most=100,
            what="The number of neighbours",
        ),
        Setting(
            "local_search",
            str,
            "Local search",
            "The steps that improve each child.",
            "reverse-move",
            choices=LOCAL_SEARCHES,
        ),
        Setting(
            "restart",
            int,
            "Restart after",
            "A new population after so many iterations without a gain; 0 is never. Not in the paper.",
            what="The restart limit",
            step=50,
        ),
    ),
    rules=FOLDED_RULES,
    further_obstacle=_too_large_to_fold,
    exhausts=True,
    rehearsals=(Rehearsal(settings={"population": 2}),),
    tabulates_rules=True,
)
