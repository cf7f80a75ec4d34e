"""Each lesson's own controls, and the deck that they ask for."""

from collections.abc import Callable, Hashable
from dataclasses import replace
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

from .instance import Instance
from .memory import recall

FIGURES = {"In one route (Figure 2)": examples.figure2, "Across two routes (Figure 3)": examples.figure3}
FATES = ("kept", "undone")
_LAST_STEP = 10**6


class Showing(NamedTuple):
    make: Callable[..., Deck]
    arguments: tuple[Hashable, ...] = ()
    step: int = 0
    on_pick: Callable[[int, int], None] | None = None


def a_solution(instance: Instance) -> Showing:
    return Showing(solution.paper_lesson) if instance.is_papers else Showing(solution.lesson, instance[:2])


def reverse_and_move(instance: Instance) -> Showing:
    if instance.is_papers:
        example = recall(FIGURES[st.radio("Example", FIGURES, key="lesson-figure", persist_state="session")])
    else:
        example = recall(operators.example_for, instance.problem, instance.seed)
    pair = _Pair(example, example.problem, example.sequence, (example.c1_at, example.c2_at))
    chosen = pair.choose("c1", "c2")
    st.caption("Or click c1 and then c2, on the map or in the strip.")
    return Showing(_operators, (example, *chosen), step=int(pair.is_changed), on_pick=pair.set)


def local_search(instance: Instance) -> Showing:
    racing = st.toggle("Race against 2-opt", key="lesson-race", persist_state="session")
    from_figure1 = instance.is_papers and not st.toggle(
        "From a random start", key="lesson-random-start", persist_state="session"
    )
    return Showing(_local_search, (*instance[:2], from_figure1, racing))


def mutate_then_search(instance: Instance) -> Showing:
    problem, seed = instance[:2]
    opening, probe = recall(mutation.opening, problem, seed), recall(SearchProbe, problem)
    pair = _Pair(opening, problem, opening.parent, probe.candidate(seed, opening.drawn))

    def draw(better: bool) -> None:
        drawn: int | None = st.session_state.get("lesson-drawn", opening.drawn) + 1
        if better:
            drawn = mutation.find_better(probe, opening.parent, seed, drawn or 0)
        if drawn is None:
            tried = min(probe.pair_count, mutation.MOST_TRIED)
            st.toast(f"None of {tried:,} pairs tried ends better. Another seed gives another parent.")
        else:
            st.session_state["lesson-drawn"] = drawn
            pair.set(*probe.candidate(seed, drawn))

    chosen = pair.choose("From", "To")
    st.button("Draw a pair", on_click=draw, args=(False,), width="stretch")
    st.button("Find one that ends better", on_click=draw, args=(True,), width="stretch")
    st.caption("Or click both ends, on the map or in the strip.")
    return Showing(_mutation, (problem, opening, chosen), _LAST_STEP * pair.is_changed, pair.set)


def many_starts(instance: Instance) -> Showing:
    return Showing(basins.lesson, instance[:2])


def one_iteration(instance: Instance) -> Showing:
    problem = instance.problem
    if instance.is_papers:
        why = "Figure 1's ten cities have so few local optima that hardly a child is new."
        if st.toggle("Grow it to 30 cities", True, key="lesson-grown", persist_state="session", help=why):
            problem = recall(examples.figure1_grown)
    size = st.slider(
        "Population p", 5, iteration.MOST_POPULATION, 20, 5, key="lesson-p", persist_state="session"
    )
    theta = st.slider("Share kept θ", 0.1, 0.5, 0.2, 0.05, key="lesson-theta", persist_state="session")
    number = st.number_input(
        "Iteration", 1, iteration.MOST_ITERATIONS, key="lesson-turn", persist_state="session"
    )
    return Showing(iteration.lesson, (problem, instance.seed, size, theta, number))


def a_rivals_child(instance: Instance) -> Showing:
    titles = {rival.name: rival.title for rival in RIVALS}
    name = st.radio(
        "Rival",
        titles,
        format_func=titles.__getitem__,
        horizontal=True,
        key="lesson-rival",
        persist_state="session",
    )
    st.caption("All are our reconstructions, and all get the same parents.")
    return Showing(rivals.lesson, (*instance[:2], name))


def a_step_of_hybrid(instance: Instance) -> Showing:
    kind = st.radio(
        "Look for a step that is",
        FATES,
        horizontal=True,
        key="lesson-fate",
        persist_state="session",
    )
    return Showing(hybrid.lesson, (*instance[:2], kind == "kept"))


class _Pair:
    """Two positions of S, chosen from lists or by clicks. They start anew when the `subject` changes."""

    _KEYS = ("lesson-first", "lesson-second")

    def __init__(self, subject: object, problem: Problem, sequence: Ints, usual: tuple[int, int]) -> None:
        scene, routes = Scene(problem), (sequence == problem.depot).cumsum() - 1
        self._names = [
            f"depot {scene.route_names[route]}" if place == problem.depot else scene.name(place)
            for place, route in zip(sequence, routes, strict=True)
        ]
        if st.session_state.get("lesson-subject") is not subject or self._KEYS[0] not in st.session_state:
            st.session_state["lesson-subject"] = subject
            st.session_state.pop("lesson-drawn", None)
            self.set(*usual)
            st.session_state["lesson-changed"] = False
        self.is_changed = st.session_state["lesson-changed"]

    def set(self, *positions: int) -> None:
        st.session_state.update(dict(zip(self._KEYS, positions, strict=True)) | {"lesson-changed": True})

    def choose(self, *labels: str) -> tuple[int, ...]:
        def changed() -> None:
            st.session_state["lesson-changed"] = True

        options = range(len(self._names))
        return tuple(
            column.selectbox(label, options, format_func=self._names.__getitem__, key=key, on_change=changed)
            for column, label, key in zip(st.columns(2), labels, self._KEYS, strict=True)
        )


def _operators(example: examples.Example, c1_at: int, c2_at: int) -> Deck:
    return operators.lesson(replace(example, c1_at=c1_at, c2_at=c2_at))


def _local_search(problem: Problem, seed: int, from_figure1: bool, racing: bool) -> Deck:
    start = examples.figure1_sequence() if from_figure1 else random_sequence(problem, seed)
    return race.lesson(problem, start, seed) if racing else search.lesson(problem, start)


def _mutation(problem: Problem, opening: mutation.Opening, pair: tuple[int, int]) -> Deck:
    return mutation.lesson(problem, opening.parent, pair)
