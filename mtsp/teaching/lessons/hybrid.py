"""Lesson 8: one step of hybrid, read from the journal that its kernel keeps."""

import math
from typing import NamedTuple

import numpy as np

from mtsp.kernels.fitness import TOLERANCE, fitter
from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.solvers.csa.sequence import to_routes
from mtsp.solvers.hybrid.anneal import anneal
from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import search_data
from mtsp.solvers.hybrid.routes import to_links, to_lists
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.support.words import counted, from_to
from mtsp.support.words import length_text as number
from mtsp.teaching.lessons.rivals import parents
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

CODE = (
    "pick a stop as the centre",
    "remove strings of stops near it",
    "insert each where it costs least",
    "keep it if within an allowance",
)
WHY_THERE = "Length costs little in a short route, and much in a long one."
_STEPS_TRIED, _GOOD_SIZE = 200, 4
# In typical legs: as late in a round.
_TEMPERATURE, _SOFTNESS, _TIDINESS = 0.05, 0.5, 0.1


class Rebuilding(NamedTuple):
    centre: int
    removed: list[int]
    """In the order of insertion."""
    routes: list[list[int]]
    kept: bool


def lesson(problem: Problem, seed: int, kept: bool) -> Deck:
    scene, start = Scene(problem), parents(problem, seed)[0][:-1]
    step = find_step(problem, start, seed, kept)
    deck, shown = Deck(scene, "One step of hybrid", CODE, pace=2200), start

    def show(say: str, line: int, missing: list[int] | None, marks: dict[str, int], **parts: object) -> None:
        nonlocal shown
        now = start if missing is None else sequence_without(problem, step.routes, missing)
        maps = [scene.map(start, f"Before: max {number(scene.measure(start).max)}")]
        maps.append(
            scene.map(
                now,
                f"Now: max {number(scene.measure(now).max)}",
                marks=marks,
                **scene.leg_changes(shown, now),
            )
        )
        deck.add(say, line, maps, side=[scene.bars(now, start)], **parts)
        shown = now

    centre = {"centre": step.centre}
    show(
        f"Hybrid changes one neighbourhood at a time. This step's centre is {scene.name(step.centre)}.",
        0,
        None,
        centre,
    )
    show(
        f"It removes {counted(len(step.removed), 'stop')}, in strings that start near it: "
        f"{scene.spell(sorted(step.removed))}.",
        1,
        step.removed,
        centre,
    )
    for k, stop in enumerate(step.removed):
        route = scene.route_names[next(r for r, stops in enumerate(step.routes) if stop in stops)]
        why = "" if k else f" {WHY_THERE}"
        show(f"{scene.name(stop)} goes into route {route}.{why}", 2, step.removed[k + 1 :], {"new": stop})
    before, after = scene.measure(start), scene.measure(shown)
    change = f"max {_change(before.max, after.max)}, and total {_change(before.total, after.total)}"
    say = f"With all stops back, {change}. "
    say += "But hybrid prices every route's length, and this" if surprises(scene, start, step) else "That"
    say += " is within the step's allowance." if step.kept else " costs more than the step's allowance."
    if np.array_equal(shown, start):
        say = "Every stop is back where it was, so the step changes nothing."
    if step.kept != kept:
        say += f" No step that changes the routes and is {'kept' if kept else 'undone'} was found here."
    show(say, 3, [], {}, verdict="kept" if step.kept else "refused")
    if not step.kept:
        show(f"So the step is undone: the routes are as before, with max {number(before.max)}.", 3, None, {})
    return deck


def surprises(scene: Scene, start: Ints, step: Rebuilding) -> bool:
    """Whether it is kept though less fit, or undone though fitter."""
    before, after = scene.measure(start), scene.measure(sequence_without(scene.problem, step.routes, []))
    winner, loser = (after, before) if step.kept else (before, after)
    return fitter(loser.max, loser.total, winner.max, winner.total)


def _change(before: float, after: float) -> str:
    if math.isclose(before, after, rel_tol=TOLERANCE):
        return f"stays at {number(before)}"
    return f"{'falls' if after < before else 'rises'} {from_to(before, after)}"


def find_step(problem: Problem, start: Ints, seed: int, kept: bool) -> Rebuilding:
    """Of many steps from `start`, a small one that changes something and, if there is one, ends as asked."""
    data, before = search_data(problem), [route.tolist() for route in to_routes(start)]
    annealer, links = Annealer(data, new_state(seed)), to_links(data, to_routes(start))
    legs = data.near_length[:, :1]
    unit = float(legs[legs < data.space.impassable].sum() / len(legs) * data.pace[0]) or 1.0

    def run(trial: int, centre: int, temperature: float) -> list[list[int]]:
        annealer.begin(links)
        annealer.journal.removed[:] = -1
        params, centres = (
            AnnealingParams(temperature, _SOFTNESS * unit, _TIDINESS, 0.0),
            np.array([centre], np.int32),
        )
        anneal(
            data,
            annealer.routes,
            annealer.journal,
            annealer.record,
            params,
            centres,
            1,
            new_state(seed, trial),
        )
        return [route.tolist() for route in to_lists(data, annealer.routes.succ)]

    steps = []
    for trial in range(_STEPS_TRIED):
        centre = int(data.stops[trial % len(data.stops)])
        real = run(trial, centre, _TEMPERATURE * unit)
        # A refused step leaves no trace. With the same random numbers and a boundless allowance, it does.
        routes = run(trial, centre, 1e200)
        removed = annealer.journal.queue[: np.count_nonzero(annealer.journal.removed >= 0)].tolist()
        if removed:
            steps.append(Rebuilding(centre, removed, routes, real == routes))
    if not steps:
        raise InputError("No step of hybrid can be shown on this instance.")

    scene = Scene(problem)

    def merit(step: Rebuilding) -> tuple[bool, bool, bool, bool, int]:
        trades = list(map(set, step.routes)) != list(map(set, before))
        is_plain = not surprises(scene, start, step)
        return (
            step.routes != before,
            step.kept == kept,
            is_plain,
            trades,
            -abs(len(step.removed) - _GOOD_SIZE),
        )

    return max(steps, key=merit)


def sequence_without(problem: Problem, routes: list[list[int]], without: list[int]) -> Ints:
    return np.array(
        [place for route in routes for place in (problem.depot, *route) if place not in without], np.int32
    )
