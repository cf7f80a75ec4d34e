"""What a reader makes of a file, before the user's choices are applied."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from mtsp.io.read.options import ReadOptions
from mtsp.model.measures import Capacity
from mtsp.model.problem import Problem
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError

if TYPE_CHECKING:
    from mtsp.io.read.on_roads import Measured
    from mtsp.io.read.tables.lookup import Lookup


@dataclass(frozen=True)
class Reading:
    places: Problem
    """For one salesman, with the file's own depot."""
    format: str
    salesmen: int | None = None
    ids: tuple[str, ...] = ()
    """The file's own number or code for each place, where that is not its name."""
    depots: tuple[int, ...] = ()
    """The places that the file marks as a depot."""
    facts: dict[str, str] = field(default_factory=dict)
    """What was understood, for people to check."""
    titles: tuple[str, ...] = ()
    """Of all the columns of a table."""
    team: tuple[Salesman, ...] = ()
    """A sample's own."""
    capacity: Capacity | None = None
    fleet: int | None = None
    """The number of salesmen, once loads or windows count."""
    is_a_day: bool = False
    """Whether its loads and windows count unless they are switched off, as a sample's do."""
    dormant_service: bool = False
    """Whether its times at the stops count only once loads or windows do."""
    day_fault: InputError | None = None
    """Why its loads and windows cannot be read."""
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
