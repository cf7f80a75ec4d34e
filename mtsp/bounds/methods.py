"""Which methods work on a problem's bound, and in what order."""

import itertools

from mtsp.bounds import validity
from mtsp.bounds.proof import Proof, Work
from mtsp.bounds.reach.ascent import FURTHER_ROUNDS, USUAL_ROUNDS, Ascent
from mtsp.bounds.reach.lagrangian import Lagrangian
from mtsp.bounds.subsets.optimum import MOST_STOPS, solve_exactly
from mtsp.model.problem import Problem


def is_small(problem: Problem) -> bool:
    return len(problem.crew.stops) <= MOST_STOPS


def work_on(proof: Proof, *, prove: bool) -> Work:
    """Unless it is to `prove`, it ends where further work would gain little."""
    problem = proof.problem
    is_tabulated = (
        is_small(problem) and validity.SETS_OF_STOPS.holds(problem) and (yield from solve_exactly(proof))
    )
    if is_tabulated and (proof.is_done or not prove or validity.SETS_ARE_EXACT.holds(problem)):
        return
    if proof.shortfall.stops or not validity.REACH.holds(problem):
        return
    lagrangian = Lagrangian(proof)
    yield
    ascent = Ascent(lagrangian)
    yield from ascent.climb(USUAL_ROUNDS)
    if prove:
        yield from _branch(proof, lagrangian, ascent)


def _branch(proof: Proof, lagrangian: Lagrangian, ascent: Ascent) -> Work:
    from mtsp.bounds.branching import covering, cutting, insertion, ladder  # Only these need HiGHS.

    problem, searches = proof.problem, list[ladder.Search]()
    if problem.size + problem.salesmen <= insertion.MOST_PLACES and validity.INSERTION.holds(problem):
        searches.append(insertion.InsertionSearch(proof).rule_out)
    else:
        yield from ascent.climb(FURTHER_ROUNDS)
    if len(problem.crew.stops) <= cutting.MOST_STOPS:
        searches.append(cutting.BranchAndCut(lagrangian).rule_out)
    if len(problem.crew.stops) <= covering.MOST_STOPS:
        searches.append(covering.CoverSearch(proof, lagrangian.relaxation).rule_out)
    yield from ladder.climb_ladder(proof, searches)


def rehearse_methods(problem: Problem, *, prove: bool) -> None:
    """Call each kernel once. `problem` is a plain one in the plane, with its depot first."""
    assert problem.coordinates is not None
    small = Problem.from_coordinates(problem.coordinates[:5], 2)
    work: list[Work] = [solve_exactly(Proof(small)), Ascent(Lagrangian(Proof(problem))).climb([12])]
    if prove:
        from mtsp.bounds.branching import cutting, insertion

        proof = Proof(small)
        searches = insertion.InsertionSearch(proof), cutting.BranchAndCut(Lagrangian(proof))
        work += [search.rule_out(9 * proof.bound) for search in searches]
    for _ in itertools.chain(*work):
        pass
