"""Questions on whole solutions."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mtsp.kernels.fitness import meets_bound
from mtsp.support.arrays import Ints
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.probe import SearchProbe
from mtsp.teaching.player.scene import Leg, Scene
from mtsp.teaching.questions.question import Marking, Picture, Question, where


def legs_of_routes(scene: Scene, sequence: Ints) -> list[list[Leg]]:
    depot, routes = scene.problem.depot, scene.measure(sequence).routes
    home = () if scene.problem.open_routes else (depot,)
    return [list(pairwise((depot, *route, *home))) or [(depot, depot)] for route in routes]


def longest_route(probe: SearchProbe, sequence: Ints) -> Question | None:
    scene = Scene(probe.problem)
    solution, legs = scene.measure(sequence), legs_of_routes(scene, sequence)
    right = where([meets_bound(solution.max, length) for length in solution.lengths])
    if len(right) == len(legs):
        return None

    def draw(scene: Scene, marking: Marking) -> Picture:
        return {
            "main": [scene.map(sequence, answers=marking.on_each("legs", legs))],
            "under": [scene.strip(sequence)],
            "side": [scene.bars(sequence)] if marking.is_done else [],
        }

    options = [f"Route {name}" for name in scene.route_names]
    why = f"{options[min(right)]} is the longest, so max is {number(solution.max)}."
    return Question("Which route sets this solution's max?", options, right, why, draw)


def which_is_fitter(
    probe: SearchProbe,
    first: Ints,
    second: Ints,
    names: Sequence[str] = ("A", "B"),
    ask: str = "Which solution is fitter?",
) -> Question | None:
    """The student gets the routes' lengths, but not max and total."""
    right = where([probe.improves(second, first), probe.improves(first, second)])
    if not right or not is_plain_to_see(probe, first, second):
        return None
    way, options = f"from {names[0]} to {names[1]}", [name[0].upper() + name[1:] for name in names]
    reason = probe.reason(probe.fitness(first), probe.fitness(second))
    why = f"{options[min(right)]} is fitter: {way}, {reason}."

    def draw(scene: Scene, marking: Marking) -> Picture:
        maps = [scene.map(one, options[k], answers=[marking.on(k)]) for k, one in enumerate((first, second))]
        return {"main": maps, "side": [scene.bars(second, first, withoutSums=not marking.is_done)]}

    return Question(f"{ask} The bars give each route's length, {way}.", options, right, why, draw)


def is_plain_to_see(probe: SearchProbe, first: Ints, second: Ints) -> bool:
    """Whether the lengths, as they are printed, rank the two as the kernel does."""
    printed = [[probe.shown(length) for length in probe.fitness(one)] for one in (first, second)]
    if not all(math.isfinite(longest) for longest, _ in printed):
        return False
    return all(number(a) != number(b) or math.isclose(a, b) for a, b in zip(*printed, strict=True))
