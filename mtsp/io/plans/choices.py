"""For a problem that exists already: a reading and choices that make it again, so that it can be changed."""

from dataclasses import replace

import numpy as np

from mtsp.io.read.choices import NO_CHOICES, Choices, make_problem
from mtsp.io.read.on_roads import Measured, road_problem
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day import BASE_WINDOW
from mtsp.model.problem import Problem, same_problem
from mtsp.model.rules import RULES
from mtsp.support.errors import InputError

_BY_PLACE = ("service", "loads", "pickups", "pairs", "needs", "priorities", "windows")


def reading_of(problem: Problem, origin: str) -> tuple[Reading, Choices]:
    """For a problem that comes without its file."""
    reading = Reading(without_rules(problem), origin, options=ReadOptions(ignore=problem.left_out))
    points, roads = problem.coordinates, problem.roads
    if roads and points is not None and problem.matrix is not None and problem.distances is not None:
        own = ("name", "names", "columns", "depot", "salesman_names", "understood", "left_out", "skipped")
        places = Problem.from_coordinates(
            points, geographic=True, **{name: getattr(problem, name) for name in own}
        )
        tables = road_problem(points, problem.matrix, problem.distances, roads)
        options = replace(reading.options, roads=roads.source, profile=roads.profile)
        reading = Reading(places, origin, options=options, measured=Measured(tables, np.zeros(problem.size)))
    return making(problem, reading, {name: getattr(problem, name) for name in NO_CHOICES})


def without_rules(problem: Problem) -> Problem:
    plain = Problem.from_coordinates([(0, 0), (1, 1)])
    return problem.replace(salesmen=1, **{rule.name: getattr(plain, rule.name) for rule in RULES})


def making(problem: Problem, reading: Reading, choices: Choices) -> tuple[Reading, Choices]:
    """What the columns state and `problem` does not have is ignored, and what they get wrong is chosen.

    Where the two agree, a rule follows its cells, so that a stop can be edited or added.
    """
    saved = {name: getattr(problem, name) for name in NO_CHOICES}
    choices = {
        name: None if name in _BY_PLACE and not isinstance(own, float) else own
        for name, own in choices.items()
    }
    tried: tuple[object, ...] = ()
    while tried != (tried := (reading.options.ignore, dict(choices))):  # Each turn ignores or chooses more.
        try:
            made = make_problem(reading, choices)
        except InputError as error:
            ways = (way.options for way in error.message.remedies if way.options)
            if not (way := next((way for way in ways if way.keys() <= {"ignore", *_BY_PLACE}), None)):
                break
            reading = _ignoring(reading, way["ignore"]) if "ignore" in way else reading
            choices |= {name: saved[name] for name in way if name in saved}
            continue
        if same_problem(made, problem):
            return reading, choices
        others = {name: own for name, own in saved.items() if own != getattr(made, name)}
        if others.keys() & {"team", "shift"} and not reading.options.ignores(BASE_WINDOW):
            reading = _ignoring(reading, BASE_WINDOW)
        else:
            choices |= others
    return replace(reading, options=replace(reading.options, ignore=tuple(problem.columns))), saved


def _ignoring(reading: Reading, name: str) -> Reading:
    return replace(reading, options=reading.options.answered(ignore=name))
