"""The paper's parts as a visitor has computed them again: all attempts, finished or not."""

import json
from collections.abc import Mapping
from dataclasses import astuple, dataclass, field, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from mtsp.documents.lab.job import Commands
from mtsp.documents.members import Journal, Keepable, extended, head_in, head_members
from mtsp.experiments.paper.measure import Measurement, Reproduction
from mtsp.experiments.paper.parts import PARTS
from mtsp.experiments.paper.report import sheet_of
from mtsp.experiments.paper.sheet import Sheet
from mtsp.experiments.pool import Pool
from mtsp.io.archive import Members
from mtsp.io.plans.store import Listing


@dataclass(frozen=True)
class Attempt:
    part: str
    seeds: int
    day: str
    wanted: int
    done: int = 0
    journal: Journal = ()

    @property
    def runs(self) -> dict[int, dict[str, Any]]:
        return dict(map(json.loads, b"".join(self.journal).splitlines()))

    @cached_property
    def findings(self) -> tuple[Measurement, Sheet] | None:
        if self.done < self.wanted:
            return None
        measurement = Measurement.of(self.part, self.seeds, self.day, self.runs)
        return measurement, sheet_of(measurement)


@dataclass(frozen=True)
class PaperDocument(Keepable):
    attempts: tuple[Attempt, ...] = ()
    shown: Mapping[str, int | None] = field(default_factory=dict)
    """By part: the position of an attempt, or None for the results that ship with mtsp."""
    latest: int = 0
    """The attempt that was started or continued last."""

    @property
    def listing(self) -> Listing:
        parts = ", ".join(dict.fromkeys(attempt.part for attempt in self.attempts))
        return Listing(self.id, "", "paper", "The paper, computed again", parts)

    def members(self) -> Members:
        return head_members(attempts=list(map(astuple, self.attempts)), shown=self.shown, latest=self.latest)


def paper_in(listing: Listing, members: Members) -> PaperDocument:
    head = head_in(listing, members, "paper")
    attempts = tuple(
        replace(Attempt(*plain), journal=tuple(journal)) for *plain, journal in head.pop("attempts")
    )
    return PaperDocument(attempts, **head, id=listing.id)


def begin(document: PaperDocument, part: str, seeds: int) -> PaperDocument:
    attempt = Attempt(part, seeds, date.today().isoformat(), len(Reproduction(PARTS[part], seeds).tasks))
    return take_up(replace(document, attempts=(*document.attempts, attempt)), len(document.attempts))


def take_up(document: PaperDocument, number: int) -> PaperDocument:
    return replace(show(document, document.attempts[number].part, number), latest=number)


def show(document: PaperDocument, part: str, number: int | None) -> PaperDocument:
    return replace(document, shown={**document.shown, part: number})


def missing_runs(document: PaperDocument, pool: Pool) -> Commands:
    """A job's work, on the latest attempt."""
    attempt = document.attempts[document.latest]
    reproduction = Reproduction(PARTS[attempt.part], attempt.seeds)
    reproduction.compile(pool)
    yield lambda now: now
    for position, run in reproduction.run(pool, attempt.runs):
        yield partial(add_run, number=document.latest, position=position, run=run)


def add_run(document: PaperDocument, number: int, position: int, run: dict[str, Any]) -> PaperDocument:
    attempts, line = list(document.attempts), json.dumps([position, run]).encode() + b"\n"
    old = attempts[number]
    attempts[number] = replace(old, done=old.done + 1, journal=extended(old.journal, line))
    return replace(document, attempts=tuple(attempts))
