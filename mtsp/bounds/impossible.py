"""Proofs that no solution keeps the rules. Where none is found, a solution still need not exist."""

from collections.abc import Iterator

import numpy as np

from mtsp.bounds import validity
from mtsp.bounds.reasons import why_hopeless
from mtsp.bounds.trees import spanning_weight
from mtsp.bounds.visits import Hurdle, Visits, could_change_vans
from mtsp.model.clock import rounded_text
from mtsp.model.crew import ALLOW_IDLE, check_all_get_a_stop
from mtsp.model.day import LOAD_SLACK, TIME_SLACK
from mtsp.model.distances import legs
from mtsp.model.measures import amount_text
from mtsp.model.past import Past
from mtsp.model.places import ANYBODY, NOWHERE, salesman_title
from mtsp.model.problem import Problem
from mtsp.model.rules.limits import told_apart
from mtsp.model.rules.reloads import RELOADS
from mtsp.model.rules.unserved import ALLOW_UNSERVED
from mtsp.model.understood import apart_from
from mtsp.model.walk import breaches_of, walk_routes
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.messages import Remedy, remedy
from mtsp.support.words import head_count, joined, listed

MORE_SALESMEN = remedy("add salesmen", salesmen=...)
_MOST_KINDS_OF_STOPS = 200
_MOST_STOPS_IN_PAIRS = 1000
_CLIQUES_TRIED = 20


def refuse_impossible(problem: Problem, visits: Visits) -> None:
    """Of a problem in which every stop must be served."""
    check_all_get_a_stop(problem)
    refuse_hopeless_stops(problem, visits)
    if not problem.day.restricted:
        return
    if visits.useless and not problem.may_idle:
        raise _proof(
            problem, f"{salesman_title(problem, visits.useless[0])} can serve none of the stops.", ALLOW_IDLE
        )
    if (
        problem.pairs
        and not problem.may_idle
        and (jobs := len(np.unique(problem.crew.group[problem.crew.stops]))) < problem.salesmen
    ):
        reason = f"the pairs leave work for only {head_count(jobs)}, but there are {problem.salesmen:,}."
        raise _proof(problem, reason, remedy("use fewer salesmen"), ALLOW_IDLE)
    if validity.FLEET_CAPACITY.holds(problem):
        _refuse_overload(problem)
    if problem.crew.past and validity.TRIPS_TO_COME.holds(problem):
        _refuse_more_than_is_left(problem, problem.crew.past)
    if validity.TOTAL_DISTANCE.holds(problem):
        _refuse_too_far(problem)
    if len(apart := stops_apart(problem)) > problem.salesmen:
        raise _proof(
            problem,
            f"no two of {listed(problem.names[stop] for stop in apart)} fit into one route, "
            f"and there {'is' if problem.salesmen == 1 else 'are'} only {head_count(problem.salesmen)}.",
            *more_or_less(problem),
        )


def refuse_unlawful_locks(problem: Problem) -> None:
    past = problem.crew.past
    closed = [(who, route) for who, route in past.kept.items() if past.is_closed[who]] if past else []
    for walk in walk_routes(problem, closed) if closed else ():
        if breaches := breaches_of(problem, walk):
            raise InputError(f"A locked route breaks a rule. {breaches[0]}", remedy("unlock it"))


def refuse_overtime(problem: Problem, bound: float) -> None:
    """`bound` is a length that some route reaches."""
    unit = problem.length_unit
    if bound > (longest := longest_shift(problem)):
        limit = "nobody may work" if np.isfinite(problem.day.max_duration).any() else "no shift is"
        raise _proof(
            problem,
            f"some route takes at least {rounded_text(bound, unit)}, "
            f"but {limit} longer than {rounded_text(longest, unit)}.",
            remedy("lengthen the shifts" if limit == "no shift is" else "raise the limit on hours"),
            *more_or_less(problem),
        )


def longest_shift(problem: Problem) -> float:
    """Or the limit on hours, where that is less. One who has left may come home later than either."""
    day = problem.day
    if problem.under_way:
        return np.inf
    return float(
        np.minimum(day.closes * (1 + TIME_SLACK) - day.opens, day.max_duration * (1 + TIME_SLACK)).max()
    )


def no_solution_exists(problem: Problem) -> InputError:
    """For what a search of all cases, or a bound, has shown."""
    reason = f"however the stops are shared out, some route breaks a rule.{rules_in_the_way(problem)}"
    return _proof(problem, reason, *more_or_less(problem))


def rules_in_the_way(problem: Problem) -> str:
    """A sentence to add, where no single cause is known."""
    titles = [rule.title for rule in problem.rules if rule.can_be_broken and rule.binds(problem)]
    return f" The day has {joined(titles)}." if titles else ""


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
    clash = too_late & too_late.T & validity.WINDOWS_APART.holds(problem)
    for _, _, amounts, capacity in _all_at_once(problem) if validity.LOADS_APART.holds(problem) else ():
        clash |= amounts[stops, None] + amounts[stops] > capacity.max() * (1 + LOAD_SLACK)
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
    hopeless = hopeless[np.argsort(visits.hurdle[hopeless] == Hurdle.PAIR, kind="stable")]  # Causes first.
    first, *others = (problem.names[stop] for stop in problem.crew.stops[hopeless])
    complaint = f"stop {first!r} {why_hopeless(problem, visits, hopeless[0])}"
    if visits.hurdle[hopeless[0]] < Hurdle.SKILL:
        raise InputError(f"The {complaint}")
    past = problem.crew.past
    needs_a_trip = past and past.is_to_load[problem.crew.stops[hopeless[0]]] and not past.loads_again.all()
    raise _proof(
        problem,
        f"the {complaint}" + (f" Nor can anybody serve {listed(others)}." if others else ""),
        *([RELOADS] if needs_a_trip else []),
        ALLOW_UNSERVED,
    )


def _all_at_once(problem: Problem) -> Iterator[tuple[str, str, Floats, Floats]]:
    """What a single trip has on board at its start, and at its end: by measure, with the capacities."""
    day, is_for_the_base = problem.day, problem.crew.deliver_to == NOWHERE
    for j, measure in enumerate(day.measures):
        yield "load", measure, day.loads[:, j], day.capacity[:, j]
        if day.collects:
            yield "pickup", measure, day.pickups[:, j] * is_for_the_base, day.capacity[:, j]


def _refuse_overload(problem: Problem) -> None:
    crew = problem.crew
    for noun, measure, amounts, capacity in _all_at_once(problem):
        if amounts.sum() > capacity.sum() * (1 + LOAD_SLACK):
            raise _proof(
                problem,
                f"the {noun}s add up to {amount_text(amounts.sum(), measure)}, "
                f"but the capacity of {head_count(problem.salesmen)} is {amount_text(capacity.sum())}.",
                *more_or_less(problem),
                RELOADS,
            )
        is_pinned = crew.owner != ANYBODY
        pinned = np.bincount(crew.owner[is_pinned], amounts[is_pinned], problem.salesmen)
        if (over := pinned > capacity * (1 + LOAD_SLACK)).any():
            who = int(over.argmax())
            raise _proof(
                problem,
                f"{amount_text(pinned[who], measure)} of {noun} is pinned to {crew.names[who]!r}, "
                f"whose capacity is {amount_text(capacity[who])}.",
                ALLOW_UNSERVED,
            )
        for able in crew.allowed[1:_MOST_KINDS_OF_STOPS] if crew.needs else ():
            theirs = (crew.allowed[:, ~able].sum(axis=1) == 0)[crew.access]
            if (total := amounts[theirs].sum()) > (most := capacity[able].sum()) * (1 + LOAD_SLACK):
                raise _proof(
                    problem,
                    f"the stops that only {listed(np.array(crew.names)[able])} may serve have {noun}s of "
                    f"{amount_text(total, measure)}, more than their capacity of {amount_text(most)}.",
                    *more_or_less(problem),
                    RELOADS,
                )


def _refuse_more_than_is_left(problem: Problem, past: Past) -> None:
    day, at_the_base = problem.day, past.loads_again & ~past.is_closed
    amounts, capacity = (
        day.loads[past.is_to_load & ~past.is_settled].sum(axis=0),
        day.capacity[at_the_base].sum(axis=0),
    )
    for j in np.flatnonzero(amounts > capacity * (1 + LOAD_SLACK)):
        raise _proof(
            problem,
            f"the deliveries that are on no van add up to {amount_text(amounts[j], day.measures[j])}, "
            f"but those who can still load them have a capacity of {amount_text(capacity[j])}.",
            RELOADS,
            *more_or_less(problem),
        )


def _refuse_too_far(problem: Problem) -> None:
    day = problem.day
    most = float(np.minimum(day.max_distance, np.inf if day.reloads else day.max_trip_distance).sum())
    if (
        most < np.inf
        and problem.distances is None
        and (least := spanning_weight(problem)) > most * (1 + 1e-9)
    ):
        needs, has = told_apart(least, most, problem.driven_unit)
        reason = f"the routes cover at least {needs}, but the limits on distance add up to {has}."
        raise _proof(problem, reason, *more_or_less(problem))


def more_or_less(problem: Problem) -> tuple[Remedy, Remedy]:
    return remedy("add to the team") if problem.salesmen == len(
        problem.team
    ) else MORE_SALESMEN, ALLOW_UNSERVED


def _proof(problem: Problem, reason: str, *remedies: Remedy) -> InputError:
    """What was left out of a file, such as reloads, may be just what makes a solution possible."""
    claim = f"There is no plan{apart_from(problem)}" if problem.left_out else "Proved impossible"
    if could_change_vans(problem).any():
        claim = f"There is no plan{apart_from(problem)} in which goods stay in their vans"
    return InputError(f"{claim}: {reason}", *remedies)
