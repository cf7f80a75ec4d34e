"""What a reader makes of a file, before the user's m, depot and rounding are applied."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from mtsp.errors import InputError
from mtsp.problem import Problem, Rounding

NO_SALESMEN_NOTE = "The number of salesmen is not in the file and was not given (-m), so it is 1."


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

    def vary(self, **fields: Any) -> "Reading":
        return replace(self, places=self.places.replace(**fields))

    def adding(self, facts: dict[str, str], notes: Iterable[str] = (), **fields: Any) -> "Reading":
        more = tuple(notes)
        reading = self.vary(notes=more + self.places.notes) if more else self
        return replace(reading, facts=facts | self.facts, **fields)

    def problem(
        self,
        salesmen: int | None = None,
        depot: int | str | None = None,
        allow_idle: bool = False,
        rounding: Rounding = "none",
    ) -> Problem:
        notes = list(self.places.notes)
        if salesmen is None:
            salesmen = self.salesmen
        if salesmen is None:
            notes.append(NO_SALESMEN_NOTE)
        if depot is None and len(self.depots) > 1:
            marked = listed(self.places.names[place] for place in self.depots)
            raise InputError(f"The file marks several depots: {marked}. Choose one with --depot.")
        if isinstance(depot, str):
            depot = self._find(depot, notes)
        return self.places.replace(
            salesmen=1 if salesmen is None else salesmen,
            depot=self.places.depot if depot is None else depot,
            allow_idle=allow_idle,
            rounding=rounding,
            notes=notes,
        )

    def _find(self, depot: str, notes: list[str]) -> int | str:
        """A name comes first, then an id, then, where no place has a number of its own, a position."""
        names, wanted = self.places.names, depot.strip().casefold()
        if any(name.strip().casefold() == wanted for name in names):
            return depot
        with_id = [place for place, code in enumerate(self.ids) if code.casefold() == wanted]
        if len(with_id) == 1:
            return with_id[0]
        numbered = self.ids or all(name.isdecimal() for name in names)
        if not numbered and wanted.isdecimal() and len(wanted) < 10 and int(wanted) < len(names):
            notes.append(f"Depot {wanted} was taken as a position, counted from 0: {names[int(wanted)]!r}.")
            return int(wanted)
        return depot


def listed(values: Iterable[object], most: int = 5) -> str:
    """The first few values, for a message."""
    items = list(values)
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(quoted(item) for item in items[:most]) + more


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
