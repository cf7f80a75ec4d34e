"""The paper's examples, and other instances cut to a size that a lesson can show."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from mtsp.io.sources import read
from mtsp.model.problem import Problem
from mtsp.model.rules import RULES
from mtsp.solvers.csa.declaration import CSA
from mtsp.solvers.csa.trace import random_sequence
from mtsp.support.arrays import Ints

MOST_STOPS = 150
MOST_SALESMEN = 10


@dataclass(frozen=True, eq=False)
class Example:
    problem: Problem
    sequence: Ints
    c1_at: int
    c2_at: int


def figure1() -> Problem:
    return read("figure1")


def figure1_sequence() -> Ints:
    return np.array([0, 1, 2, 0, 5, 3, 4, 0, 6, 7, 8, 9, 10], np.int32)


def first_sequence(problem: Problem, seed: int, from_figure1: bool) -> Ints:
    return figure1_sequence() if from_figure1 else random_sequence(problem, seed)


def figure2() -> Example:
    """The paper prints no coordinates. On these the route crosses itself, and the reversal mends that."""
    points = [(0, 22), (58, 2), (76, 20), (68, 42), (44, 48), (20, 44), (26, 0)]
    return Example(Problem.from_coordinates(points, name="figure2"), np.arange(7, dtype=np.int32), 4, 1)


def figure3() -> Example:
    return Example(figure1(), figure1_sequence(), 8, 1)


def figure1_grown() -> Problem:
    """Figure 1 with twenty more cities, which gives a population enough local optima to differ."""
    problem = figure1()
    assert problem.coordinates is not None
    more = np.random.default_rng(3).random((20, 2)) * problem.coordinates.max(axis=0)
    return problem.replace(coordinates=np.vstack([problem.coordinates, more]), names=(), columns={})


def random_instance(stops: int, salesmen: int, seed: int) -> Problem:
    """Each city is the loneliest of three random spots, so that few hide each other's labels."""
    points = np.array([(75.0, 50.0)])
    for spots in np.random.default_rng(seed).random((stops, 3, 2)) * (150, 100):
        points = np.vstack([points, spots[cdist(spots, points).min(axis=1).argmax()]])
    return Problem.from_coordinates(points, min(salesmen, stops), name="random")


def teachable(problem: Problem) -> tuple[Problem, str | None]:
    """The problem within the lessons' limits and CSA's rules, and what was left out to make it so."""
    crew, notes = problem.crew, []
    foreign = [rule for rule in RULES if rule.name not in CSA.rules]
    if dropped := [rule.title for rule in foreign if rule in problem.rules and rule.binds(problem)]:
        notes.append(f"CSA treats all salesmen alike, so the lessons leave out {' and '.join(dropped)}.")
    if problem.team:
        notes.append(f"All are like {crew.names[0]}, with {problem.names[problem.depot]} as the depot.")
    count, salesmen = min(len(crew.stops), MOST_STOPS), min(problem.salesmen, MOST_SALESMEN)
    if (count, salesmen) != (len(crew.stops), problem.salesmen):
        notes.append(
            f"Lessons show up to {MOST_STOPS} stops and {MOST_SALESMEN} salesmen, so this one uses {count} "
            f"of the {len(crew.stops):,} stops and {salesmen} of the {problem.salesmen:,} salesmen."
        )
    if not notes:
        return problem, None
    stops = crew.stops[np.linspace(0, len(crew.stops) - 1, count).round().astype(int)]
    places = np.concatenate([[problem.depot], stops])
    plain = Problem.from_coordinates([(0, 0), (1, 1)])
    smaller = problem.replace(
        coordinates=None if problem.coordinates is None else problem.coordinates[places],
        matrix=None if problem.matrix is None else problem.matrix[np.ix_(places, places)],
        names=[problem.names[place] for place in places],
        distances=None,
        profiles=(),
        columns={},
        depot=0,
        salesmen=salesmen,
        speed=(problem.team[0].speed if problem.team else None) or problem.speed,
        service=crew.service[places],
        **{rule.name: getattr(plain, rule.name) for rule in foreign},
    )
    return smaller, " ".join(notes)
