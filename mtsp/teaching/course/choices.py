"""Each lesson's own controls, and the deck that they ask for."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from mtsp.model.problem import Problem
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.teaching.course.instance import Instance
from mtsp.teaching.course.memory import recall
from mtsp.teaching.course.words import Change, Control, Words, numbered
from mtsp.teaching.lessons import (
    basins,
    examples,
    hybrid,
    iteration,
    mutation,
    operators,
    race,
    rivals,
    search,
    solution,
)
from mtsp.teaching.lessons.probe import SearchProbe
from mtsp.teaching.play.start import written
from mtsp.teaching.player.deck import LAST_STEP, Deck, Picks
from mtsp.teaching.player.scene import Scene
from mtsp.teaching.questions import competition, others, sets
from mtsp.teaching.questions.question import Question

_FIGURES = {"In one route (Figure 2)": examples.figure2, "Across two routes (Figure 3)": examples.figure3}


class Recipe(NamedTuple):
    make: Callable[..., Deck]
    ask: Callable[..., Iterable[Question | None]]
    """Takes a source of random numbers first."""
    arguments: tuple[Any, ...]
    """The first is the problem, or an example."""

    @property
    def problem(self) -> Problem:
        first = self.arguments[0]
        return first if isinstance(first, Problem) else first.problem


def a_solution(instance: Instance, _words: Words) -> Recipe:
    return Recipe(_solution, sets.on_a_solution, instance[:3])


def reverse_and_move(instance: Instance, words: Words) -> Recipe:
    if instance.is_papers:
        figures = numbered(_FIGURES)
        example = recall(_FIGURES[figures[words.choice("radio", "Example", "figure", figures, 2)]])
    else:
        example = recall(operators.example_for, *instance[:2])
    usual = example.c1_at, example.c2_at
    pair = _choose_pair(words, example.problem, example.sequence, operators.PICKS, usual)
    words.note("Or click c1 and then c2, on the map or in the strip.")
    if example.problem.size == instance.problem.size:  # Figure 2 has cities of its own.
        position = {"start": written(Scene(example.problem), example.sequence), "c1": pair[0], "c2": pair[1]}
        words.button("Play on from here", lambda: {"lesson": "play", "tool": "reverse-move", **position})
    return Recipe(_operators, sets.on_the_operators, (example, *pair))


def local_search(instance: Instance, words: Words) -> Recipe:
    racing = words.switch("Race against 2-opt", "race")
    from_figure1 = instance.is_papers and not words.switch("From a random start", "random-start")
    return Recipe(_local_search, sets.on_the_search, (*instance[:2], from_figure1, racing))


def mutate_then_search(instance: Instance, words: Words) -> Recipe:
    problem, seed = instance[:2]
    opening, probe = recall(mutation.opening, problem, seed), SearchProbe(problem)
    pair = _choose_pair(words, problem, opening.parent, mutation.PICKS, probe.candidate(seed, opening.drawn))

    def draw(better: bool) -> Change:
        following = probe.candidate_number(seed, pair) + 1
        drawn = (
            next(mutation.better_candidates(probe, opening.parent, seed, following), None)
            if better
            else following
        )
        if drawn is None:
            tried = min(probe.pair_count, mutation.MOST_TRIED)
            raise InputError(f"None of {tried:,} pairs tried ends better. Another seed gives another parent.")
        return dict(zip(mutation.PICKS.words, probe.candidate(seed, drawn), strict=True), step=LAST_STEP)

    words.button("Draw a pair", partial(draw, False))
    words.button("Find one that ends better", partial(draw, True))
    words.note("Or click both ends, on the map or in the strip.")
    return Recipe(_mutation, sets.on_a_mutation, (problem, opening, pair))


def many_starts(instance: Instance, _words: Words) -> Recipe:
    return Recipe(basins.lesson, sets.on_basins, instance[:2])


def one_iteration(instance: Instance, words: Words) -> Recipe:
    why = "Figure 1's ten cities have so few local optima that hardly a child is new."
    is_grown = instance.is_papers and words.switch("Grow it to 30 cities", "grown", True, why)
    problem = recall(examples.figure1_grown) if is_grown else instance.problem
    sizes = {str(size): str(size) for size in range(5, iteration.MOST_POPULATION + 1, 5)}
    thetas = {f"{percent / 100:g}": f"{percent / 100:g}" for percent in range(10, 51, 5)}
    size = int(words.choice("slider", "Population p", "p", sizes, 20))
    theta = float(words.choice("slider", "Share kept θ", "theta", thetas, 0.2))
    number = words.number("Iteration", "turn", range(1, iteration.MOST_ITERATIONS + 1), 1)
    return Recipe(
        iteration.lesson, competition.on_an_iteration, (problem, instance.seed, size, theta, number)
    )


def a_rivals_child(instance: Instance, words: Words) -> Recipe:
    name = words.choice("radio", "Rival", "rival", {rival.name: rival.title for rival in RIVALS})
    words.note("All are our reconstructions, and all start from the same solutions.")
    return Recipe(rivals.lesson, others.on_a_rival, (*instance[:2], name))


def a_step_of_hybrid(instance: Instance, words: Words) -> Recipe:
    fate = words.choice("radio", "Look for a step that is", "fate", {"kept": "kept", "undone": "undone"})
    return Recipe(hybrid.lesson, others.on_hybrid, (*instance[:2], fate == "kept"))


def _choose_pair(
    words: Words, problem: Problem, sequence: Ints, picks: Picks, usual: tuple[int, int]
) -> tuple[int, int]:
    """Two positions of S, with lists to choose them from."""
    scene, routes = Scene(problem), (sequence == problem.depot).cumsum() - 1
    names = (
        f"depot {scene.route_names[route]}" if place == problem.depot else scene.name(place)
        for place, route in zip(sequence, routes, strict=True)
    )
    options, subject = numbered(names, 0), str(words.used)
    pair = {word: words.read(word, options, at) for word, at in zip(picks.words, usual, strict=True)}

    def change(word: str, at: str) -> Change:
        return {**pair, word: at, "step": picks.step}

    # A list of its own for each S, or the browser would send back a name from the last one.
    words.controls += [
        Control("list", word, partial(change, word), f"{word} {subject}", options, at)
        for word, at in pair.items()
    ]
    first, second = map(int, pair.values())
    return first, second


def _solution(problem: Problem, seed: int, is_papers: bool) -> Deck:
    return solution.paper_lesson() if is_papers else solution.lesson(problem, seed)


def _operators(example: examples.Example, c1_at: int, c2_at: int) -> Deck:
    return operators.lesson(replace(example, c1_at=c1_at, c2_at=c2_at))


def _local_search(problem: Problem, seed: int, from_figure1: bool, racing: bool) -> Deck:
    start = examples.first_sequence(problem, seed, from_figure1)
    return race.lesson(problem, start, seed) if racing else search.lesson(problem, start)


def _mutation(problem: Problem, opening: mutation.Opening, pair: tuple[int, int]) -> Deck:
    return mutation.lesson(problem, opening.parent, pair)
