"""Commands for the solvers that Solve runs: one, or several in a race."""

from dataclasses import replace
from typing import Any

from mtsp.documents.document import Document, Fields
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
    old = document.entrants[entrant]
    lost = (
        settings_of().keys() - settings_of(AUTO).keys()
        if fields.get("algorithm", old["algorithm"]) != old["algorithm"]
        else ()
    )
    new = {name: value for name, value in old.items() if name not in lost} | fields
    return replace(
        document, entrants=tuple(new if k == entrant else one for k, one in enumerate(document.entrants))
    )


def add_rival(document: Document) -> Document:
    taken = [one["algorithm"] for one in document.entrants]
    able = (
        name for name, one in ALGORITHMS.items() if name not in taken and not one.obstacle(document.problem)
    )
    return replace(
        document, entrants=(*document.entrants, {"algorithm": next(able, taken[0])})[:MOST_ENTRANTS]
    )


def withdraw(document: Document, rival: int | None = None) -> Document:
    """One, or all."""
    mine, *rivals = document.entrants
    return replace(
        document, entrants=(mine, *(one for k, one in enumerate(rivals, 1) if rival not in (k, None)))
    )


def line_up(document: Document) -> Document:
    mine = set_settings(document, algorithm="csa").entrants[0]
    return replace(document, entrants=(mine, *({"algorithm": rival.name} for rival in RIVALS)))


def entrant_for(fields: Fields, problem: Problem) -> Fields:
    """Checked, and with the algorithm by its name."""
    settings = Settings.among(fields)
    return settings.as_dict() | {"algorithm": settings.algorithm_for(problem).name}


def set_seconds(document: Document, seconds: float | None) -> Document:
    return replace(document, seconds=seconds)


def able_to_solve(entrants: tuple[Fields, ...], problem: Problem) -> tuple[Fields, ...]:
    """A solver that cannot solve a new problem gives way to one that can."""
    able = tuple(one for one in entrants if not ALGORITHMS[one["algorithm"]].obstacle(problem))
    return able or ({**entrants[0], "algorithm": choose_algorithm(AUTO, problem, tuned=False).name},)


def checked_entrants(document: Document) -> list[Settings]:
    """In a race, all have the first one's iterations or else its time, and no other stop rule."""
    first, entrants = document.entrants[0], []
    terms = dict.fromkeys(option.name for option in STOP_OPTIONS) | {"workers": first.get("workers")}
    if first.get("iterations") is None:
        terms["time_limit"] = (
            default_seconds(document.problem) if first.get("time_limit") is None else first["time_limit"]
        )
    terms["iterations"] = first.get("iterations")
    for number, fields in enumerate(document.entrants):
        given = {**fields, **terms} if len(document.entrants) > 1 else fields
        try:
            entrants.append(
                Settings.among({name: value for name, value in given.items() if value is not None})
            )
            check_can_solve(ALGORITHMS[fields["algorithm"]], document.problem)
        except InputError as error:  # A remedy's button would change the first entrant's settings.
            raise InputError(f"Rival {number}: {error.message.text}") if number else error from None
    return entrants
