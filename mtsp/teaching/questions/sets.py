"""The questions of lessons 1 to 5, from what each lesson is made of. None is one that does not fit."""

from collections.abc import Iterable, Iterator
from random import Random

from mtsp.model.problem import Problem
from mtsp.solvers.csa.search import MOVED, REVERSED
from mtsp.solvers.csa.trace import random_sequence
from mtsp.support.arrays import Ints
from mtsp.teaching.lessons import examples
from mtsp.teaching.lessons.mutation import Opening
from mtsp.teaching.lessons.probe import Attempt, SearchProbe, late_in_a_search
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.questions import children, solutions, steps
from mtsp.teaching.questions.question import Question

Questions = Iterator[Question | None]
_STARTS, _MOST_PAIRS = 30, 100


def on_a_solution(rng: Random, problem: Problem, seed: int, is_papers: bool) -> Questions:
    probe = SearchProbe(problem)
    late = late_in_a_search(probe, examples.first_sequence(problem, seed, is_papers))
    sequence = rng.choice(late[:-1] or late)
    yield solutions.longest_route(probe, sequence)
    for attempts in _instructive(probe, sequence, rng):
        pairs = (rng.sample([sequence, attempt.on(sequence)], 2) for attempt in attempts)
        yield first_of(solutions.which_is_fitter(probe, one, other) for one, other in pairs)


def on_the_operators(rng: Random, example: examples.Example, *_pair: int) -> Questions:
    probe, sequence = SearchProbe(example.problem), example.sequence
    for operator in (REVERSED, MOVED):
        # Between neighbours in S, a leg that is cut may be joined again.
        attempts = sorted(
            steps.attempts_on(probe, sequence, rng, [operator]),
            key=lambda one: abs(one.c1_at - one.c2_at) < 3,
        )
        yield first_of(steps.legs_of_a_step(probe, sequence, attempt) for attempt in attempts)
    for alike in _instructive(probe, sequence, rng):
        yield first_of(steps.is_it_kept(probe, sequence, attempt) for attempt in alike)


def on_the_search(rng: Random, problem: Problem, seed: int, from_figure1: bool, _racing: bool) -> Questions:
    probe = SearchProbe(problem)
    late = late_in_a_search(probe, examples.first_sequence(problem, seed, from_figure1))
    sequence = rng.choice(late[:-1] or late)
    yield first_of(steps.is_it_kept(probe, sequence, one) for one in _instructive(probe, sequence, rng)[0])
    cities = [at for at, place in enumerate(sequence) if place != problem.depot]
    yield first_of(steps.which_c2_helps(probe, sequence, at) for at in rng.sample(cities, len(cities)))
    yield steps.is_it_a_local_optimum(probe, rng.choice(late[-2:]))


def on_a_mutation(rng: Random, problem: Problem, opening: Opening, _pair: tuple[int, int]) -> Questions:
    probe, scene, parent = SearchProbe(problem), Scene(problem), opening.parent
    pairs = _pairs(probe, rng)
    for first, last in (pair for pair in pairs if problem.depot not in parent[list(pair)]):
        mutated, marks = probe.mutated(parent, (first, last)), {"from": first, "to": last}
        ask = f"A mutation reverses S from {scene.name(parent[first])} to {scene.name(parent[last])}."
        if question := steps.which_legs_go(
            probe, parent, mutated, marks, ask, "It cuts only where its segment ends"
        ):
            yield question
            yield children.how_the_child_ends(probe, parent, mutated)
            break
    yield children.how_most_children_end(probe, parent, pairs)


def on_basins(rng: Random, problem: Problem, _seed: int) -> Questions:
    probe = SearchProbe(problem)
    starts = (random_sequence(problem, rng.getrandbits(30)) for _ in range(_STARTS))
    ways = {probe.identity(way[-1]): way for way in (late_in_a_search(probe, start) for start in starts)}
    chosen = rng.sample(list(ways.values()), min(3, len(ways)))
    optima = [way[-1] for way in chosen]
    if len(optima) > 1:
        ends = set(map(probe.identity, optima))
        # A search that begins afresh checks the positions in another order, and so may end elsewhere.
        nearly = (way[0] for way in rng.sample(chosen, len(chosen)))
        yield first_of(
            children.which_basin(probe, one, optima)
            for one in nearly
            if probe.identity(probe.search(one).end) in ends
        )
        yield solutions.which_is_fitter(
            probe, optima[0], optima[1], ask="Which optimum has the deeper basin?"
        )
    yield children.how_most_children_end(probe, optima[-1], _pairs(probe, rng))


def first_of(questions: Iterable[Question | None]) -> Question | None:
    return next(filter(None, questions), None)


def _pairs(probe: SearchProbe, rng: Random) -> list[tuple[int, int]]:
    seed = rng.getrandbits(30)
    return [probe.candidate(seed, drawn) for drawn in range(min(_MOST_PAIRS, probe.pair_count))]


def _instructive(probe: SearchProbe, sequence: Ints, rng: Random) -> list[list[Attempt]]:
    """Steps that are kept, and steps that are not. Those come first where max or total alone misleads."""
    (longest, total), kinds = probe.fitness(sequence), list[list[tuple[int, Attempt]]]([[], []])
    for attempt in steps.attempts_on(probe, sequence, rng):
        after = attempt.on(sequence)
        (new_longest, new_total), is_kept = probe.fitness(after), probe.improves(sequence, after)
        rank = 0 if is_kept != (new_total < total) else 1 if new_longest == longest else 2
        kinds[is_kept].append((rank, attempt))
    ranked = [[attempt for _, attempt in sorted(kind, key=lambda entry: entry[0])] for kind in kinds if kind]
    return rng.sample(ranked, len(ranked)) or [[]]
