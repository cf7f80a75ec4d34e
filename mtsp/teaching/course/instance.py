"""Which instance the lessons are taught on."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mtsp.io import datasets
from mtsp.io.sources import read
from mtsp.model.problem import Problem
from mtsp.teaching.course.memory import recall
from mtsp.teaching.course.words import Words
from mtsp.teaching.lessons import examples

_KINDS = {
    "paper": "The paper's example",
    "sample": "A sample",
    "random": "A random instance",
    "own": "The one on the Solve page",
}
_MOST_SEED = 10**6


Routes = Sequence[Sequence[int]]
Own = Callable[[Words], tuple[Problem, Routes | None]]
"""Finds the student's own problem."""


class Instance(NamedTuple):
    problem: Problem
    seed: int
    is_papers: bool
    routes: Routes | None
    """Those of the student's own plan."""


def choose_instance(words: Words, own: Own) -> Instance:
    implied = "sample" if "sample" in words.given else "random" if "n" in words.given else "paper"
    kind = words.choice("radio", "Instance", "instance", _KINDS, implied)
    routes = None
    if kind == "sample":
        names = {one.name: one.name for one in datasets.samples() if one.size <= examples.MOST_STOPS + 1}
        problem = recall(read, words.choice("list", "Sample", "sample", names))
    elif kind == "random":
        stops = words.number("Cities", "n", range(3, examples.MOST_STOPS + 1), 20)
        salesmen = words.number("Salesmen", "m", range(1, examples.MOST_SALESMEN + 1), 3)
        if salesmen > stops:
            words.notes.append(f"Each salesman needs a city, so only {stops} of them take part.")
    else:
        problem, routes = own(words) if kind == "own" else (recall(examples.figure1), None)
    seed = words.number("Seed", "seed", range(_MOST_SEED + 1), 1, "Fixes all that is random.")
    if kind == "random":
        problem = recall(examples.random_instance, stops, salesmen, seed)
    problem, note = recall(examples.teachable, problem)
    if note:
        words.notes.append(note)
    return Instance(problem, seed, kind == "paper", None if note else routes)
