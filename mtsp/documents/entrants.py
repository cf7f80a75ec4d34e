"""Commands for the solvers that Solve runs: one, or several in a race."""

from typing import Any

from mtsp.documents.document import Document, Fields
from mtsp.documents.history import enter
from mtsp.model.problem import Problem
from mtsp.solvers.registry import ALGORITHMS, AUTO, check_can_solve, choose_algorithm, settings_of
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.solvers.settings import STOP_OPTIONS, Settings, default_seconds
from mtsp.support.errors import InputError

MOST_ENTRANTS = 8


def set_settings(document: Document, entrant: int = 0, /, **fields: Any) -> Document:
    """CSA's own wait for its return. The rivals share names, but not their usual values."""
    if entrant >= len(document.entrants):
        return document
    entrants = list(document.entrants)
    old = entrants[entrant]
    if fields.get("algorithm", old["algorithm"]) != old["algorithm"]:
        lost = settings_of().keys() - settings_of(AUTO).keys()
        old = {name: value for name, value in old.items() if name not in lost}
    entrants[entrant] = {**old, **fields}
    return enter(document, *entrants)


def add_rival(document: Document) -> Document:
    taken = [one["algorithm"] for one in document.entrants]
    able = (name for name in able_algorithms(document.problem) if name not in taken)
    return enter(document, *(*document.entrants, {"algorithm": next(able, taken[0])})[:MOST_ENTRANTS])


def withdraw(document: Document, rival: int | None = None) -> Document:
    """One, or all."""
    mine, *rivals = document.entrants
    return enter(document, mine, *(one for k, one in enumerate(rivals, 1) if rival not in (k, None)))


def line_up(document: Document) -> Document:
    mine = set_settings(document, algorithm="csa").entrants[0]
    return enter(document, mine, *({"algorithm": rival.name} for rival in RIVALS))


def able_algorithms(problem: Problem) -> list[str]:
    return [name for name, algorithm in ALGORITHMS.items() if not algorithm.obstacle(problem)]


def entrant_for(fields: Fields, problem: Problem) -> Fields:
    """Checked, and with the algorithm by its name."""
    settings = Settings.among(fields)
    return settings.as_dict() | {"algorithm": settings.algorithm_for(problem).name}


def able_to_solve(entrants: tuple[Fields, ...], problem: Problem) -> tuple[Fields, ...]:
    """A solver that cannot solve a new problem gives way to one that can."""
    able = tuple(one for one in entrants if not ALGORITHMS[one["algorithm"]].obstacle(problem))
    return able or ({**entrants[0], "algorithm": choose_algorithm(AUTO, problem, tuned=False).name},)


def checked_entrants(document: Document) -> list[Settings]:
    """In a race, all have the first one's iterations or else its time, and no other stop rule."""
    first, entrants = document.entrants[0], []
    terms = dict.fromkeys(option.name for option in STOP_OPTIONS) | {"workers": first.get("workers")}
    limit = "time_limit" if first.get("iterations") is None else "iterations"
    terms[limit] = default_seconds(document.problem) if first.get(limit) is None else first[limit]
    for number, fields in enumerate(document.entrants):
        given = {**fields, **terms} if len(document.entrants) > 1 else fields
        try:
            entrants.append(Settings.among({name: own for name, own in given.items() if own is not None}))
            check_can_solve(ALGORITHMS[fields["algorithm"]], document.problem)
        except InputError as error:  # A remedy's button would change the first entrant's settings.
            raise InputError(f"Rival {number}: {error.message.text}") if number else error from None
    return entrants
