"""VRPLIB's demands, capacities, windows and service times. They become columns, as in a table of stops."""

from collections.abc import Sequence
from dataclasses import replace

from mtsp.io.read.keywords import Keywords
from mtsp.io.read.nodes import read_nodes, to_number
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.grid import as_text
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_MEASURES

DAY_KEYS = ("CAPACITY", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME", "SERVICE_TIME_SECTION")
DAY_TYPES = ("CVRP", "ACVRP", "VRPTW", "CVRPTW", "TSPTW")


def with_day(reading: Reading, file: Keywords) -> Reading:
    if not {*file.values, *file.sections} & {*DAY_KEYS}:
        return reading
    try:
        return _with_day(reading, file)
    except InputError as error:  # The distances are sound, and may be all that is wanted.
        return replace(reading.adding({}, [f"Not honoured: its loads and windows. {error}"]), day_fault=error)


def _with_day(reading: Reading, file: Keywords) -> Reading:
    names = reading.places.names
    demands = _by_node(file, "DEMAND_SECTION", names, tuple(range(1, MOST_MEASURES + 1)))
    measures = [""] if len(demands) < 2 else [str(k + 1) for k in range(len(demands))]
    columns = {f"demand {measure}".strip(): cells for measure, cells in zip(measures, demands, strict=False)}
    columns |= zip(("earliest", "latest"), _by_node(file, "TIME_WINDOW_SECTION", names, (2,)), strict=False)
    service = _by_node(file, "SERVICE_TIME_SECTION", names, (1,))
    service = service or [[as_text(time)] * len(names) for time in _values(file, "SERVICE_TIME")[:1]]
    columns |= zip(("service",), service, strict=False)
    capacities = _values(file, "CAPACITY")
    if len(capacities) not in (0, len(measures)):
        raise InputError(f"CAPACITY has {len(capacities)} numbers, but each demand has {len(measures)}.")
    capacity = dict(zip(measures, capacities, strict=False)) or None
    return replace(reading.vary(columns=columns), capacity=capacity, dormant_service=bool(service))


def _values(file: Keywords, key: str) -> list[float]:
    try:
        return [to_number(word, 0) for word in file.values.get(key, "").split()]
    except InputError:
        raise InputError(f"{key} must be a number, not {file.values[key]!r}.") from None


def _by_node(file: Keywords, key: str, names: Sequence[str], widths: tuple[int, ...]) -> list[list[str]]:
    if key not in file.sections:
        return []
    nodes, table = read_nodes(*file.sections[key], widths, f"numbers of {key}")
    if nodes != list(names):
        raise InputError(
            f"{key} must have a line for each of the {len(names):,} nodes, but has {len(nodes):,}."
        )
    return [list(map(as_text, column)) for column in table.T.tolist()]
