"""What a reader makes of a file, before the user's choices are applied."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from mtsp.io.read.options import ReadOptions
from mtsp.model.measures import Capacity
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman

if TYPE_CHECKING:
    from mtsp.io.read.on_roads import Measured
    from mtsp.io.read.tables.lookup import Lookup


@dataclass(frozen=True, eq=False)
class Reading:
    places: Problem
    """For one salesman, with the file's own depot. Its columns bring the stops' rules."""
    format: str
    salesmen: int | None = None
    ids: tuple[str, ...] = ()
    """The file's own number or code for each place, where that is not its name."""
    depots: tuple[int, ...] = ()
    """The places that the file marks as a depot, or that may be meant as one. Several are a question."""
    facts: dict[str, str] = field(default_factory=dict)
    """What was understood, for people to check."""
    titles: tuple[str, ...] = ()
    """Of all the columns of a table."""
    team: tuple[Salesman, ...] = ()
    capacity: Capacity | None = None
    unread: Mapping[str, str] = field(default_factory=dict)
    """The keys, sections and sheets that state a rule and were not read, each with the rule in words.

    There is no problem until the user has asked to ignore each of them.
    """
    options: ReadOptions = field(default_factory=ReadOptions)
    lookup: "Lookup | None" = None
    """Where its addresses were found."""
    measured: "Measured | None" = None

    def vary(self, **fields: Any) -> "Reading":
        return replace(self, places=self.places.replace(**fields))

    def adding(self, facts: dict[str, str], notes: Iterable[str] = (), **fields: Any) -> "Reading":
        more = tuple(notes)
        reading = self.vary(notes=more + self.places.notes) if more else self
        return replace(reading, facts=facts | self.facts, **fields)

    def without(self, unread: Mapping[str, str]) -> "Reading":
        return replace(self, unread={**self.unread, **unread})
