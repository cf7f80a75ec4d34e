"""VRPLIB's demands, windows and service times become columns of the stops, and its vehicles a team."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from mtsp.io.read.keywords import Keywords
from mtsp.io.read.nodes import read_nodes, to_number
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.grid import as_text
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_MEASURES
from mtsp.support.messages import remedy

DAY_KEYS = (
    *("CAPACITY", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME", "SERVICE_TIME_SECTION"),
    *("CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION"),
)
DAY_TYPES = ("VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "TSPTW", "HFVRP", "MDVRP", "MDVRPTW")
_ANY_WIDTH = tuple(range(1, MOST_MEASURES + 1))


def with_day(reading: Reading, file: Keywords) -> Reading:
    names = reading.places.names
    demands = _by_line(file, "DEMAND_SECTION", names, _ANY_WIDTH)
    measures = [""] if len(demands) < 2 else [str(k + 1) for k in range(len(demands))]
    columns = {f"demand {measure}".strip(): cells for measure, cells in zip(measures, demands, strict=False)}
    columns |= zip(("earliest", "latest"), _by_line(file, "TIME_WINDOW_SECTION", names, (2,)), strict=False)
    service = _by_line(file, "SERVICE_TIME_SECTION", names, (1,))
    service = service or [[as_text(time)] * len(names) for time in _values(file, "SERVICE_TIME")[:1]]
    columns |= zip(("service",), service, strict=False)
    capacities = _values(file, "CAPACITY")
    if len(capacities) not in (0, len(measures)):
        raise InputError(f"CAPACITY has {len(capacities)} numbers, but each demand has {len(measures)}.")
    return replace(
        reading.vary(columns=columns) if columns else reading,
        capacity=dict(zip(measures, capacities, strict=False)) or None,
        team=_team(file, reading.salesmen, measures),
    )


def _team(file: Keywords, count: int | None, measures: list[str]) -> tuple[Salesman, ...]:
    own = [
        file.sections[key] for key in ("CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION") if key in file.sections
    ]
    if not own:
        return ()
    lines = sum(1 for line in own[0].text.split("\n") if line.strip())
    names = [str(k + 1) for k in range(lines if count is None else min(count, lines + 1))]
    capacities = list(
        zip(*_by_line(file, "CAPACITY_SECTION", names, (len(measures),), "vehicle"), strict=True)
    )
    (bases,) = _by_line(file, "VEHICLES_DEPOT_SECTION", names, (1,), "vehicle") or [[""] * len(names)]
    return tuple(
        Salesman(
            name,
            str(base),
            capacity=dict(zip(measures, map(float, capacities[k]), strict=True)) if capacities else None,
        )
        for k, (name, base) in enumerate(zip(names, bases, strict=True))
    )


@contextmanager
def _reading(key: str) -> Iterator[None]:
    """The distances are sound, and may be all that is wanted."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message.text, remedy(f"plan without {key}", ignore=key)) from error


def _values(file: Keywords, key: str) -> list[float]:
    with _reading(key):
        try:
            return [to_number(word, 0) for word in file.values.get(key, "").split()]
        except InputError:
            raise InputError(f"{key} must be a number, not {file.values[key]!r}.") from None


def _by_line(
    file: Keywords, key: str, names: Sequence[str], widths: tuple[int, ...], what: str = "node"
) -> list[list[str]]:
    """A section's columns."""
    if key not in file.sections:
        return []
    with _reading(key):
        found, table = read_nodes(*file.sections[key], widths, f"numbers of {key}")
        if found != list(names):
            raise InputError(f"{key} must have a line for each {what}, but has {len(found):,}.")
    return [list(map(as_text, column)) for column in table.T.tolist()]
