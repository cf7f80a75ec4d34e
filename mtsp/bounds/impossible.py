"""Proofs that no solution keeps the rules. Where none is found, a solution still need not exist."""

import numpy as np

from mtsp.bounds.visits import Hurdle, Visits, why_hopeless
from mtsp.model.clock import rounded_text
from mtsp.model.crew import ALLOW_IDLE
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import legs
from mtsp.model.measures import amount_text
from mtsp.model.places import ANYBODY, salesman_title
from mtsp.model.problem import Problem
from mtsp.model.rules.unserved import ALLOW_UNSERVED
from mtsp.model.understood import apart_from
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy, remedy
from mtsp.support.words import head_count, listed

MORE_SALESMEN = remedy("add salesmen", salesmen=...)
_MOST_STOPS_IN_PAIRS = 1000
_CLIQUES_TRIED = 20


def refuse_impossible(problem: Problem, visits: Visits) -> None:
    """Of a problem in which every stop must be served."""
    refuse_hopeless_stops(problem, visits)
    if not (problem.day.timed or problem.day.loaded):
        return
    if visits.useless and not problem.may_idle:
        raise _proof(
            problem, f"{salesman_title(problem, visits.useless[0])} can serve none of the stops.", ALLOW_IDLE
        )
    _refuse_overload(problem)
    if len(apart := stops_apart(problem)) > problem.salesmen:
        raise _proof(
            problem,
            f"no two of {listed(problem.names[stop] for stop in apart)} fit into one route, "
            f"and there {'is' if problem.salesmen == 1 else 'are'} only {head_count(problem.salesmen)}.",
            *more_or_less(problem),
        )


def refuse_overtime(problem: Problem, bound: float) -> None:
    """`bound` is a length that some route reaches."""
    unit = problem.length_unit
    if bound > (longest := longest_shift(problem)):
        raise _proof(
            problem,
            f"some route takes at least {rounded_text(bound, unit)}, "
            f"but no shift is longer than {rounded_text(longest, unit)}.",
            remedy("lengthen the shifts"),
            *more_or_less(problem),
        )


def longest_shift(problem: Problem) -> float:
    return float((problem.day.closes * (1 + TIME_SLACK) - problem.day.opens).max())


def no_solution_exists(problem: Problem) -> InputError:
    """For what a search of all cases, or a bound, has shown."""
    return _proof(
        problem, "however the stops are shared out, some route breaks a rule.", *more_or_less(problem)
    )


def stops_apart(problem: Problem) -> list[int]:
    """Stops of which no two can share a route, found greedily."""
    crew, day = problem.crew, problem.day
    stops = crew.stops[np.argsort((day.latest - day.earliest)[crew.stops], kind="stable")][
        :_MOST_STOPS_IN_PAIRS
    ]
    # Unless the triangle inequality holds, a way through other stops may be shorter than the leg.
    is_metric = problem.matrix is None and problem.rounding == "none"
    driving = legs(problem, stops[:, None], stops) * crew.pace.min() if is_metric and day.timed else 0.0
    too_late = (day.earliest + crew.service)[stops, None] + driving > day.latest[stops] * (1 + TIME_SLACK)
    clash = too_late & too_late.T
    for load, most in zip(day.loads[stops].T, day.capacity.max(axis=0), strict=True):
        clash |= load[:, None] + load > most * (1 + LOAD_SLACK)
    np.fill_diagonal(clash, False)
    clashes, largest = clash.sum(axis=1), list[int]()
    for first in np.argsort(-clashes, kind="stable")[:_CLIQUES_TRIED]:
        clique, others = [first], clash[first].copy()
        while others.any():
            clique.append((clashes * others).argmax())
            others &= clash[clique[-1]]
        largest = max(largest, stops[clique].tolist(), key=len)
    return sorted(largest)


def refuse_hopeless_stops(problem: Problem, visits: Visits) -> None:
    if not len(hopeless := np.flatnonzero(visits.hurdle < Hurdle.NONE)):
        return
    first, *others = (problem.names[stop] for stop in problem.crew.stops[hopeless])
    complaint = f"stop {first!r} {why_hopeless(problem, visits, hopeless[0])}"
    if visits.hurdle[hopeless[0]] < Hurdle.LOAD:
        raise InputError(f"The {complaint}")
    raise _proof(
        problem,
        f"the {complaint}" + (f" Nor can anybody serve {listed(others)}." if others else ""),
        ALLOW_UNSERVED,
    )


def _refuse_overload(problem: Problem) -> None:
    crew, day = problem.crew, problem.day
    for measure, loads, capacity in zip(day.measures, day.loads.T, day.capacity.T, strict=True):
        if loads.sum() > capacity.sum() * (1 + LOAD_SLACK):
            raise _proof(
                problem,
                f"the loads add up to {amount_text(loads.sum(), measure)}, "
                f"but the capacity of {head_count(problem.salesmen)} is {amount_text(capacity.sum())}.",
                *more_or_less(problem),
            )
        is_pinned = crew.owner != ANYBODY
        pinned = np.bincount(crew.owner[is_pinned], loads[is_pinned], problem.salesmen)
        if (over := pinned > capacity * (1 + LOAD_SLACK)).any():
            who = int(over.argmax())
            raise _proof(
                problem,
                f"{amount_text(pinned[who], measure)} of load is pinned to {crew.names[who]!r}, "
                f"whose capacity is {amount_text(capacity[who])}.",
                ALLOW_UNSERVED,
            )


def more_or_less(problem: Problem) -> tuple[Remedy, Remedy]:
    return remedy("add to the team") if problem.salesmen == len(
        problem.team
    ) else MORE_SALESMEN, ALLOW_UNSERVED


def _proof(problem: Problem, reason: str, *remedies: Remedy) -> InputError:
    """What was left out of a file, such as reloads, may be just what makes a solution possible."""
    claim = f"There is no plan{apart_from(problem)}" if problem.left_out else "Proved impossible"
    return InputError(f"{claim}: {reason}", *remedies)
