"""The questions of lessons 7 and 8, on another child or step than the lesson shows."""

from collections.abc import Iterable
from random import Random

import numpy as np

from mtsp.model.problem import Problem
from mtsp.solvers.csa.sequence import to_routes
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons import hybrid, rivals
from mtsp.teaching.lessons.rivals import Breeding, Placing
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.questions.question import Marking, Picture, Question, where
from mtsp.teaching.questions.sets import Questions
from mtsp.teaching.questions.solutions import legs_of_routes, which_is_fitter
from mtsp.teaching.questions.steps import MOST_OPTIONS

_PLACINGS, _CHILDREN_TRIED = 2, 8


def on_a_rival(rng: Random, problem: Problem, _seed: int, algorithm: str) -> Questions:
    asker = {"tcx": _what_the_father_adds, "aco": _where_the_ant_goes}.get(algorithm, _where_it_is_inserted)
    questions: list[Question] = []
    for _ in range(_CHILDREN_TRIED):
        breeding = rivals.bred(problem, rng.getrandbits(30), algorithm)
        assert breeding.child is not None
        own = _some((asker(breeding, placing) for placing in breeding.placings), rng)
        name, other = next(iter(breeding.beside.items()))
        names = f"the {name.lower()}", f"the {breeding.child_name.lower()}"
        own += filter(None, [which_is_fitter(breeding.probe, other[:-1], breeding.child[:-1], names)])
        if len(questions := max(questions, own, key=len)) > _PLACINGS:
            break
    yield from questions


def on_hybrid(rng: Random, problem: Problem, _seed: int, _kept: bool) -> Questions:
    seed, scene = rng.getrandbits(30), Scene(problem)
    start = rivals.parents(problem, seed)[0][:-1]
    step = hybrid.find_step(problem, start, seed, rng.random() < 0.5)
    stages = [
        hybrid.sequence_without(problem, step.routes, step.removed[k:]) for k in range(len(step.removed) + 1)
    ]
    insertions = []
    for k, stop in enumerate(step.removed):
        route = next(r for r, stops in enumerate(step.routes) if stop in stops)
        say = f"{scene.name(stop)} goes into route {scene.route_names[route]}. {hybrid.WHY_THERE}"
        placing = Placing(stages[k], [stop], route, stages[k + 1], say)
        insertions.append(which_route(problem, placing, "Hybrid inserts {} where it costs least."))
    yield from _some(insertions, rng)
    before, after = scene.measure(start), scene.measure(stages[-1])

    def draw(scene: Scene, marking: Marking) -> Picture:
        maps = [
            scene.map(start, "Before", answers=[marking.on(1)]),
            scene.map(stages[-1], "After", answers=[marking.on(0)]),
        ]
        return {"main": maps, "side": [scene.bars(stages[-1], start)]}

    ask = "All stops are back. At a low temperature, does hybrid keep this step?"
    why = (
        f"Max was {number(before.max)} and is {number(after.max)}. "
        "Hybrid prices every route's length, and this "
    )
    why += "is within the step's allowance." if step.kept else "costs more than the step's allowance."
    if not np.array_equal(start, stages[-1]):
        yield Question(ask, ("Kept", "Undone"), where([step.kept, not step.kept]), why, draw)


def which_route(problem: Problem, placing: Placing, rule: str) -> Question | None:
    """`rule` has a gap for the city."""
    scene, (before, (city,), route, after, say) = Scene(problem), placing
    if problem.salesmen == 1 or () in scene.measure(before).routes:  # An empty route is not on the map.
        return None

    def draw(scene: Scene, marking: Marking) -> Picture:
        shown = after if marking.is_done else before
        answers = marking.on_each("legs", legs_of_routes(scene, shown))
        picture = scene.map(shown, marks={"new": city}, answers=answers, **scene.leg_changes(before, shown))
        return {"main": [picture], "side": [scene.bars(shown, before)]}

    ask, options = (
        f"{rule.format(scene.name(city))} Into which route?",
        [f"Route {name}" for name in scene.route_names],
    )
    return Question(ask, options, frozenset([route]), say, draw)


def _some(questions: Iterable[Question | None], rng: Random) -> list[Question]:
    fitting = list(filter(None, questions))
    return [fitting[k] for k in sorted(rng.sample(range(len(fitting)), min(len(fitting), _PLACINGS)))]


def _where_it_is_inserted(breeding: Breeding, placing: Placing) -> Question | None:
    return which_route(breeding.scene.problem, placing, "The child lacks {}, which is now inserted greedily.")


def _what_the_father_adds(breeding: Breeding, placing: Placing) -> Question | None:
    scene, father = breeding.scene, breeding.father[:-1]
    loose = np.setdiff1d(father, placing.before).tolist()
    his = to_routes(father)[placing.route].tolist()
    decoys = [city for city in dict.fromkeys([*his, *loose]) if city not in placing.cities]
    if not decoys or len(placing.cities) >= MOST_OPTIONS:
        return None
    cities, name = sorted([*placing.cities, *decoys][:MOST_OPTIONS]), scene.route_names[placing.route]

    def draw(scene: Scene, marking: Marking) -> Picture:
        child = placing.after if marking.is_done else placing.before
        maps = [
            scene.map(father, "Father"),
            scene.map(child, "Child", answers=marking.on_each("place", cities)),
        ]
        return {"main": maps, "under": [scene.strip(father, name="F"), scene.strip(child, name="C")]}

    ask = (
        "The child has its stretches from the mother. "
        f"Choose all the cities that its route {name} now gets from the father."
    )
    options, right = (
        [f"City {scene.labels[city]}" for city in cities],
        where([city in placing.cities for city in cities]),
    )
    return Question(ask, options, right, placing.say, draw, takes_several=True)


def _where_the_ant_goes(breeding: Breeding, placing: Placing) -> Question | None:
    """Only where it follows a trail, for the ant draws at random."""
    scene, (city,), route = breeding.scene, placing.cities, to_routes(placing.before)[placing.route]
    here, trails = int(route[-1] if len(route) else placing.before[0]), breeding.trails
    strengths = {b if a == here else a: strength for a, b, strength in trails if here in (a, b)}
    free = [
        place
        for place in breeding.probe.setup.near[here].tolist()
        if place not in placing.before and place != city
    ]
    if not free or strengths.get(city, 0) <= max(strengths.get(place, 0) for place in free):
        return None
    cities = sorted([city, *free])

    def draw(scene: Scene, marking: Marking) -> Picture:
        shown = placing.after if marking.is_done else placing.before
        answers = marking.on_each("place", cities)
        return {"main": [scene.map(shown, marks={"ant": here}, near=cities, trails=trails, answers=answers)]}

    ask = (
        f"The ant is at {scene.name(here)}, and draws by trail × nearness. "
        "Make a guess: which ringed city is next?"
    )
    options = [f"City {scene.labels[place]}" for place in cities]
    return Question(ask, options, where([place == city for place in cities]), placing.say, draw)
