"""Each lesson's own controls, and the deck that they ask for."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from mtsp import Problem
from mtsp.solvers.csa.trace import random_sequence
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.support.arrays import Ints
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
from mtsp.teaching.player.deck import Deck
from mtsp.teaching.player.scene import Scene

from ..binding import bound
from .address import SWITCH, Address, numbered
from .instance import Instance
from .memory import recall

_FIGURES = {"In one route (Figure 2)": examples.figure2, "Across two routes (Figure 3)": examples.figure3}
_THETAS = {f"{percent / 100:g}": percent / 100 for percent in range(10, 51, 5)}
_FATES = {"kept": "kept", "undone": "undone"}
LAST_STEP = 10**6


class Showing(NamedTuple):
    make: Callable[..., Deck]
    arguments: tuple[Hashable, ...] = ()
    on_pick: Callable[[int, int], None] | None = None


def a_solution(instance: Instance, _address: Address) -> Showing:
    return Showing(solution.paper_lesson) if instance.is_papers else Showing(solution.lesson, instance[:2])


def reverse_and_move(instance: Instance, address: Address) -> Showing:
    if instance.is_papers:
        control = address.control("figure", numbered(_FIGURES), next(iter(_FIGURES)))
        example = recall(_FIGURES[st.radio("Example", _FIGURES, **control)])
    else:
        example = recall(operators.example_for, instance.problem, instance.seed)
    usual = {"c1": example.c1_at, "c2": example.c2_at}
    pair, pick = _choose_pair(address, example.problem, example.sequence, usual, step=2)
    st.caption("Or click c1 and then c2, on the map or in the strip.")
    return Showing(_operators, (example, *pair), pick)


def local_search(instance: Instance, address: Address) -> Showing:
    racing = st.toggle("Race against 2-opt", **address.control("race", SWITCH, False))
    from_figure1 = instance.is_papers and not st.toggle(
        "From a random start", **address.control("random-start", SWITCH, False)
    )
    return Showing(_local_search, (*instance[:2], from_figure1, racing))


def mutate_then_search(instance: Instance, address: Address) -> Showing:
    problem, seed = instance[:2]
    opening, probe = recall(mutation.opening, problem, seed), recall(SearchProbe, problem)
    usual = dict(zip(("from", "to"), probe.candidate(seed, opening.drawn), strict=True))
    pair, pick = _choose_pair(address, problem, opening.parent, usual, step=LAST_STEP)

    def draw(better: bool) -> None:
        following = probe.candidate_number(seed, pair) + 1
        drawn = mutation.find_better(probe, opening.parent, seed, following) if better else following
        if drawn is None:
            tried = min(probe.pair_count, mutation.MOST_TRIED)
            st.toast(f"None of {tried:,} pairs tried ends better. Another seed gives another parent.")
        else:
            pick(*probe.candidate(seed, drawn))

    st.button("Draw a pair", on_click=draw, args=(False,), width="stretch")
    st.button("Find one that ends better", on_click=draw, args=(True,), width="stretch")
    st.caption("Or click both ends, on the map or in the strip.")
    return Showing(_mutation, (problem, opening, pair), pick)


def many_starts(instance: Instance, _address: Address) -> Showing:
    return Showing(basins.lesson, instance[:2])


def one_iteration(instance: Instance, address: Address) -> Showing:
    problem, why = (
        instance.problem,
        "Figure 1's ten cities have so few local optima that hardly a child is new.",
    )
    if instance.is_papers and st.toggle(
        "Grow it to 30 cities", help=why, **address.control("grown", SWITCH, True)
    ):
        problem = recall(examples.figure1_grown)
    sizes = range(5, iteration.MOST_POPULATION + 1, 5)
    size = st.select_slider("Population p", sizes, **address.control("p", sizes, 20))
    theta = st.select_slider("Share kept θ", _THETAS.values(), **address.control("theta", _THETAS, 0.2))
    number = address.number_input("Iteration", "turn", range(1, iteration.MOST_ITERATIONS + 1), 1)
    return Showing(iteration.lesson, (problem, instance.seed, size, theta, number))


def a_rivals_child(instance: Instance, address: Address) -> Showing:
    titles = {rival.name: rival.title for rival in RIVALS}
    control = address.control("rival", {name: name for name in titles}, RIVALS[0].name)
    name = st.radio("Rival", titles, format_func=titles.__getitem__, horizontal=True, **control)
    st.caption("All are our reconstructions, and all start from the same solutions.")
    return Showing(rivals.lesson, (*instance[:2], name))


def a_step_of_hybrid(instance: Instance, address: Address) -> Showing:
    fate = st.radio(
        "Look for a step that is", _FATES, horizontal=True, **address.control("fate", _FATES, "kept")
    )
    return Showing(hybrid.lesson, (*instance[:2], fate == "kept"))


def _choose_pair(
    address: Address, problem: Problem, sequence: Ints, usual: dict[str, int], step: int
) -> tuple[tuple[int, int], Callable[[int, int], None]]:
    """Two positions of S, with lists to choose them from, and a way to pick others and go to `step`."""
    scene, routes, subject = Scene(problem), (sequence == problem.depot).cumsum() - 1, address.link
    names = [
        f"depot {scene.route_names[route]}" if place == problem.depot else scene.name(place)
        for place, route in zip(sequence, routes, strict=True)
    ]
    positions = range(len(sequence))
    pair = {word: address.value(word, positions, at) for word, at in usual.items()}

    def pick(*chosen: int) -> None:
        address.change(dict(zip(pair, chosen, strict=True)) | {"step": step})

    def choose(word: str, at: int) -> None:
        pick(*(pair | {word: at}).values())

    for column, (word, at) in zip(st.columns(2), pair.items(), strict=True):
        # A list of its own for each S, or the browser would send back a name from the last one.
        control = bound(f"lesson-{word} {subject}", at, partial(choose, word))
        column.selectbox(word, positions, format_func=names.__getitem__, **control)
    first, second = pair.values()
    return (first, second), pick


def _operators(example: examples.Example, c1_at: int, c2_at: int) -> Deck:
    return operators.lesson(replace(example, c1_at=c1_at, c2_at=c2_at))


def _local_search(problem: Problem, seed: int, from_figure1: bool, racing: bool) -> Deck:
    start = examples.figure1_sequence() if from_figure1 else random_sequence(problem, seed)
    return race.lesson(problem, start, seed) if racing else search.lesson(problem, start)


def _mutation(problem: Problem, opening: mutation.Opening, pair: tuple[int, int]) -> Deck:
    return mutation.lesson(problem, opening.parent, pair)
