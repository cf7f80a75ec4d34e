"""VRPLIB's and LKH-3's sections become columns of the stops, and their vehicles a team."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from mtsp.io.read.keywords import Keywords
from mtsp.io.read.li_and_lim import paired_columns
from mtsp.io.read.nodes import read_nodes, to_number
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import numbered_measures
from mtsp.io.read.tables.grid import as_text
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_MEASURES
from mtsp.support.messages import remedy
from mtsp.support.words import listed

_PAIRS, _ALLOWED = "PICKUP_AND_DELIVERY_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION"
_RELOADS, _BASES = "VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_DEPOT_SECTION"
_LIMITS = {"VEHICLES_MAX_DURATION": "max_duration", "VEHICLES_MAX_DISTANCE": "max_distance"}
_OF_A_TEAM = ("CAPACITY_SECTION", _BASES, _ALLOWED, *(f"{key}_SECTION" for key in _LIMITS))
DAY_KEYS = (
    *("CAPACITY", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME", "SERVICE_TIME_SECTION"),
    *("LINEHAUL_SECTION", "BACKHAUL_SECTION", "PRIZE_SECTION", "DISTANCE", _PAIRS, _RELOADS),
    *_LIMITS,
    *_OF_A_TEAM,
)
_WITH_PAIRS = ("PDP", "PDPTW", "PDTSP")
_WITH_PICKUPS = ("VRPSPD", "VRPSPDTW", "VRPMPD", "VRPMPDTW")
DAY_TYPES = (
    *("VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "TSPTW", "HFVRP", "MDVRP", "MDVRPTW"),
    *("MTVRP", "MTVRPTW", "MTVRPTWR", "SDVRPTW", "PCVRP", "PCVRPTW", *_WITH_PAIRS, *_WITH_PICKUPS),
)
_ANY_WIDTH = tuple(range(1, MOST_MEASURES + 1))


def beyond_us(file: Keywords) -> dict[str, str]:
    """The keys that we know, where they state a rule that we lack."""
    kind, unread = file.word("TYPE"), {}
    if kind.startswith("VRPB"):
        unread["TYPE"] = f"a {kind} has a route's deliveries before its pickups"
    if _PAIRS in file.sections and kind not in (*_WITH_PAIRS, *_WITH_PICKUPS):
        unread[_PAIRS] = f"the pickups and deliveries of a {kind or 'file without a TYPE'}"
    if _RELOADS in file.sections:
        depot = [*_lists(file, "DEPOT_SECTION"), "1"][:1]
        reloads, bases = _lists(file, _RELOADS), _lists(file, _BASES)
        is_for_all = len(reloads) >= (file.number("VEHICLES") or 0)
        if not is_for_all or any(own != bases.get(vehicle, depot) for vehicle, own in reloads.items()):
            unread[_RELOADS] = "reloads other than each vehicle's at its own depot"
    times = _lists(file, "SERVICE_TIME_SECTION") if _has_reloads(file) else {}
    if any(
        time.strip("0.") for depot in _lists(file, "DEPOT_SECTION") or ["1"] for time in times.get(depot, ())
    ):
        unread["depot service"] = "a time for loading before every trip, the first too"
    return unread


def _has_reloads(file: Keywords) -> bool:
    return _RELOADS in file.sections or file.word("TYPE") in ("MTVRP", "MTVRPTW")


def states_nothing(file: Keywords, key: str) -> bool:
    """Goods that are all ready at 0 bind no route."""
    return key == "RELEASE_TIME_SECTION" and not any(
        t.strip("0.") for t in chain(*_lists(file, key).values())
    )


def with_day(reading: Reading, file: Keywords) -> Reading:
    names, columns = reading.places.names, dict[str, list[str]]()
    amounts = {
        "demand": _by_line(file, "DEMAND_SECTION", names, _ANY_WIDTH)
        or _by_line(file, "LINEHAUL_SECTION", names, _ANY_WIDTH),
        "pickup": _by_line(file, "BACKHAUL_SECTION", names, _ANY_WIDTH),
    }
    measures = numbered_measures(max(map(len, amounts.values())))
    for title, own in amounts.items():
        columns |= zip((f"{title} {measure}".strip() for measure in measures), own, strict=False)
    columns |= zip(("earliest", "latest"), _by_line(file, "TIME_WINDOW_SECTION", names, (2,)), strict=False)
    columns |= _pickups_and_deliveries(file, names)
    service = _by_line(file, "SERVICE_TIME_SECTION", names, (1,))
    service = service or [[as_text(time)] * len(names) for time in _values(file, "SERVICE_TIME")[:1]]
    columns |= zip(("service",), service, strict=False)
    columns |= zip(("prize",), _by_line(file, "PRIZE_SECTION", names, (1,)), strict=False)
    # DISTANCE counts the service times too.
    for key, title in (
        *_LIMITS.items(),
        ("DISTANCE", "max_duration" if "service" in columns else "max_distance"),
    ):
        for limit in filter(None, _values(file, key)[:1]):
            columns[title] = [as_text(min(limit, float(columns.get(title, [limit])[0])))] * len(names)
    if _has_reloads(file):
        columns["reloads"] = ["yes"] * len(names)
    team = _team(file, reading.salesmen, measures)
    if _ALLOWED in file.sections:
        columns["allowed vehicles"] = _allowed_vehicles(file, reading, team)
    capacities = _values(file, "CAPACITY")
    if len(capacities) not in (0, len(measures)):
        raise InputError(f"CAPACITY has {len(capacities)} numbers, but each demand has {len(measures)}.")
    return replace(
        reading.vary(columns=columns, allow_unserved="prize" in columns) if columns else reading,
        capacity=dict(zip(measures, capacities, strict=False)) or None,
        team=team,
    )


def _pickups_and_deliveries(file: Keywords, names: Sequence[str]) -> dict[str, list[str]]:
    """A line ends in two nodes or in two amounts, by the file's type."""
    if not (cells := _by_line(file, _PAIRS, names, (6,))):
        return {}
    if file.word("TYPE") in _WITH_PAIRS:
        with _reading(_PAIRS):
            return paired_columns(names, np.array(cells, float).T)
    columns = dict(zip(("earliest", "latest", "service", "pickup", "demand"), cells[1:], strict=True))
    return {title: own for title, own in columns.items() if set(own) != {"0"}}


def _allowed_vehicles(file: Keywords, reading: Reading, team: Sequence[Salesman]) -> list[str]:
    """For each place. An empty cell is anybody."""
    allowed: dict[str, list[str]] = {name: [] for name in reading.places.names}
    lines = _lists(file, _ALLOWED)
    with _reading(_ALLOWED):
        if lines.keys() != {member.name for member in team}:
            raise InputError(f"{_ALLOWED} must have a line for each vehicle, but has {len(lines):,}.")
        for vehicle, clients in lines.items():
            if strangers := [client for client in clients if client not in allowed]:
                raise InputError(f"{_ALLOWED} names {listed(strangers)}, which are not among the nodes.")
            for client in clients:
                allowed[client].append(vehicle)
    depots = set(reading.depots or [0])
    return [
        "" if place in depots or len(own) == len(team) else "; ".join(own) or "nobody"
        for place, own in enumerate(allowed.values())
    ]


def _team(file: Keywords, count: int | None, measures: list[str]) -> tuple[Salesman, ...]:
    if not (own := [file.sections[key] for key in _OF_A_TEAM if key in file.sections]):
        return ()
    lines = sum(1 for line in own[0].text.split("\n") if line.strip())
    names = [str(k + 1) for k in range(lines if count is None else min(count, lines + 1))]
    capacities = list(
        zip(*_by_line(file, "CAPACITY_SECTION", names, (len(measures),), "vehicle"), strict=True)
    )
    (bases,) = _by_line(file, _BASES, names, (1,), "vehicle") or [[""] * len(names)]
    limits: dict[str, Any] = {
        field: list(map(float, cells))
        for key, field in _LIMITS.items()
        for cells in _by_line(file, f"{key}_SECTION", names, (1,), "vehicle")
    }
    return tuple(
        Salesman(
            name,
            str(base),
            capacity=dict(zip(measures, map(float, capacities[k]), strict=True)) if capacities else None,
        )._replace(**{field: own[k] for field, own in limits.items()})
        for k, (name, base) in enumerate(zip(names, bases, strict=True))
    )


def _lists(file: Keywords, key: str) -> dict[str, list[str]]:
    """A section whose lines may differ in length, by the number that each starts with."""
    lines = map(str.split, file.sections[key].text.split("\n")) if key in file.sections else ()
    return {line[0]: line[1:] for line in lines if line}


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
