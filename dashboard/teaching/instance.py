"""Which instance the lessons are taught on."""

from typing import NamedTuple

import streamlit as st

import mtsp
from mtsp import Problem
from mtsp.io import datasets
from mtsp.teaching.lessons import examples

from ..source import current_problem
from .memory import recall

PAPER, SAMPLE, RANDOM, OWN = (
    "The paper's example",
    "A sample",
    "A random instance",
    "The one on the Solve page",
)
MOST_SEED = 10**6


class Instance(NamedTuple):
    problem: Problem
    seed: int
    is_papers: bool
    note: str | None


def teachable_samples() -> list[str]:
    return [sample.name for sample in datasets.samples() if sample.size <= examples.MOST_STOPS + 1]


def choose_instance() -> Instance:
    kind = st.radio("Instance", (PAPER, SAMPLE, RANDOM, OWN), key="lesson-instance", persist_state="session")
    if kind == SAMPLE:
        problem = recall(
            mtsp.read,
            st.selectbox("Sample", teachable_samples(), key="lesson-sample", persist_state="session"),
        )
    elif kind == RANDOM:
        left, right = st.columns(2)
        stops = left.number_input(
            "Cities", 3, examples.MOST_STOPS, 20, key="lesson-n", persist_state="session"
        )
        salesmen = right.number_input(
            "Salesmen", 1, examples.MOST_SALESMEN, 3, key="lesson-m", persist_state="session"
        )
    else:
        problem = current_problem() if kind == OWN else recall(examples.figure1)
    seed = st.number_input(
        "Seed", 0, MOST_SEED, 1, key="lesson-seed", persist_state="session", help="Fixes all that is random."
    )
    if kind == RANDOM:
        problem = recall(examples.random_instance, stops, salesmen, seed)
    problem, note = recall(examples.teachable, problem)
    if kind == RANDOM and salesmen > stops:
        note = f"Each salesman needs a city, so only {stops} of them take part."
    return Instance(problem, seed, kind == PAPER, note)
