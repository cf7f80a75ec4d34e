"""Which instance the lessons are taught on."""

import hashlib
from typing import NamedTuple

import streamlit as st

import mtsp
from mtsp import InputError, Problem
from mtsp.documents.binder import Binder
from mtsp.documents.document import Version
from mtsp.documents.keeping import document_in
from mtsp.io import datasets
from mtsp.teaching.lessons import examples

from ..desk import desk_of
from ..text import escape
from .address import Address
from .memory import recall

_KINDS = {
    "paper": "The paper's example",
    "sample": "A sample",
    "random": "A random instance",
    "own": "The one on the Solve page",
}
_MOST_SEED = 10**6


class Instance(NamedTuple):
    problem: Problem
    seed: int
    is_papers: bool
    note: str | None


def choose_instance(address: Address) -> Instance:
    implied = "sample" if "sample" in address.given else "random" if "n" in address.given else "paper"
    st.radio("Instance", _KINDS.values(), **address.control("instance", _KINDS, _KINDS[implied]))
    kind = address.used["instance"]
    if kind == "sample":
        names = {one.name: one.name for one in datasets.samples() if one.size <= examples.MOST_STOPS + 1}
        name = st.selectbox("Sample", names, **address.control("sample", names, next(iter(names))))
        problem = recall(mtsp.read, name)
    elif kind == "random":
        with st.container(horizontal=True):
            stops = address.number_input("Cities", "n", range(3, examples.MOST_STOPS + 1), 20)
            salesmen = address.number_input("Salesmen", "m", range(1, examples.MOST_SALESMEN + 1), 3)
    else:
        problem = _own_problem(address) if kind == "own" else recall(examples.figure1)
    seed = address.number_input("Seed", "seed", range(_MOST_SEED + 1), 1, help="Fixes all that is random.")
    if kind == "random":
        problem = recall(examples.random_instance, stops, salesmen, seed)
    problem, note = recall(examples.teachable, problem)
    if kind == "random" and salesmen > stops:
        note = f"Each salesman needs a city, so only {stops} of them take part."
    return Instance(problem, seed, kind == "paper", note)


def _own_problem(address: Address) -> Problem:
    """The address names a plan and one of its versions, so that later edits leave a link as it was."""
    if "plan" in address.given:
        binder = Binder.at(address.given["plan"], document_in)
    elif (binder := desk_of("solve").binder).listing is None:
        binder.save()
    document, wanted = binder.document, address.given.get("version")
    versions = (document.now, *document.past, *document.future, *(run.version for run in document.runs))
    version = next((one for one in versions if wanted in (None, _mark(one))), None)
    if version is None or not document.has_stops:
        raise InputError(f"The plan {binder.name!r} does not hold the problem that this link was made with.")
    address.state(plan=document.id, version=_mark(version))
    st.caption(f"From the plan **{escape(binder.name)}**.")
    if binder.failure:
        st.warning(f"A link cannot open it, for it is not saved. {escape(binder.failure)}")
    return version.source.value.problem


def _mark(version: Version) -> str:
    digests = sorted(digest for digest, _ in version.source.parts.values())
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:8]
