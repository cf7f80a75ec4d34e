"""Any other JSON: a list of objects or of rows, perhaps under a key, and the keys beside it."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from mtsp.io.read.beside import is_a_depot, is_a_team, with_others
from mtsp.io.read.drawing import draw_by
from mtsp.io.read.options import AmbiguousError, ReadOptions, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.bases import find_position
from mtsp.io.read.rules.day_titles import capacity_fit
from mtsp.io.read.rules.for_all import names_a_rule
from mtsp.io.read.rules.titles import TEAM_SHEET
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import NoPlacesError
from mtsp.io.read.tables.grid import Grid, as_text, find_column
from mtsp.io.read.tables.json_tables import as_grid, flat, is_table, tables_in
from mtsp.io.read.tables.reader import read_table
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import unit_in
from mtsp.support.words import listed

_PAIRS = ("pickups_deliveries", "pickup_deliveries", "pickups_and_deliveries")


def read_records(document: Any, options: ReadOptions) -> Reading:
    if isinstance(document, dict) and {"routes", "max"} <= document.keys():
        raise SolutionGivenError
    if not (tables := tables_in(document)):
        raise InputError(
            "The JSON is neither GeoJSON, nor a router's table, nor a list of stops with coordinates."
        )
    if options.value_column in tables and not options.sheet:  # One of several matrices.
        options = replace(options, sheet=options.value_column, value_column=None)
    keys = [key for key, grid in tables.items() if not _is_beside(key, grid)] or list(tables)
    if len(keys) > 1 and not options.sheet:
        raise AmbiguousError("The JSON holds several tables.", {key: {"sheet": key} for key in keys})
    key = list(tables)[find_column(options.sheet, list(tables), "table")] if options.sheet else keys[0]
    reading = read_table(tables[key], options)
    reading = reading.adding({}, format=f"JSON, {reading.format}", options=options)
    return with_keys(reading, document, {key, *keys}) if key else reading


def has_places_and_lengths(document: Any) -> bool:
    places, matrices = _side_by_side(document)
    return len(places) == 1 and bool(matrices)


def read_places_and_lengths(document: dict[str, Any], options: ReadOptions) -> Reading:
    """The matrix gives the legs. The places draw the map, and bring the names and other columns."""
    (places,), matrices = _side_by_side(document)
    if options.sheet:
        return read_records(document, options)
    if len(matrices) > 1 and not options.value_column and "durations" not in matrices:
        raise AmbiguousError(
            "The JSON holds several matrices.", {key: {"value_column": key} for key in matrices}
        )
    wanted = options.value_column or ("durations" if "durations" in matrices else "1")
    key = matrices[find_column(wanted, matrices, "matrix")]
    lengths = read_table(
        as_grid(document[key]), ReadOptions(layout="matrix", header_row=0, gaps=options.gaps)
    )
    lengths = lengths.vary(unit=unit_in(key) or ("s" if key == "durations" else ""))
    try:
        stops = read_records(document[places], replace(options, value_column=None))
        drawn = draw_by(lengths, replace(stops, ids=()), in_order=True)
    except NoPlacesError:
        drawn = _with_columns(lengths, document[places])
    drawn = drawn.adding({"Lengths": key}, format="JSON, places and a matrix", options=options)
    return with_keys(drawn, document, {places, *matrices})


def _side_by_side(document: Any) -> tuple[list[str], list[str]]:
    """The keys of the lists of places, and of the square tables with a row for each of those."""
    if not isinstance(document, dict) or document.keys() & {"sources", "sources_to_targets"}:
        return [], []
    tables = {key: value for key, value in document.items() if is_table(value) and not _is_a_rule(key)}
    matrices = [
        key
        for key, rows in tables.items()
        if len(rows) > 2 and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
    ]
    sizes = {len(tables[key]) for key in matrices}
    return [key for key, rows in tables.items() if key not in matrices and {len(rows)} == sizes], matrices


def _is_beside(key: str, grid: Grid) -> bool:
    return is_a_team(key, grid) or is_a_depot(key, grid) or _is_a_rule(key)


def _is_a_rule(key: str) -> bool:
    return key in TEAM_SHEET or names_a_rule(key)


def _with_columns(reading: Reading, table: list[Any]) -> Reading:
    """Places without coordinates still have names and rules."""
    if not isinstance(table[0], dict):
        return reading
    titles, *rows = (row.cells for row in as_grid(table).source())
    columns = dict(zip(titles, zip(*rows, strict=True), strict=True))
    name = next((title for title in titles if title in words.NAME), None)
    return reading.vary(names=columns.pop(name) if name else reading.places.names, columns=columns)


def _with_depot(reading: Reading, key: str, place: str) -> Reading:
    """A key such as `origin` may as well say where the file comes from."""
    try:
        depot = find_position(reading, place)
    except InputError as error:
        if not words.is_surely_depot(key):
            return reading
        raise InputError(error.message.text, remedy("plan without it", ignore=key)) from error
    return replace(reading.vary(depot=depot), depots=(depot,))


def _receivers(reading: Reading, pairs: Any) -> tuple[str, ...]:
    """The cells of `deliver_to`, for pairs of positions as in OR-Tools' examples. Empty for anything else."""
    names = reading.places.names
    if not (is_table(pairs) and all(list(map(type, pair)) == [int, int] for pair in pairs)):
        return ()
    seconds = dict(pairs)
    if len(seconds) < len(pairs) or not {*seconds, *seconds.values()} <= set(range(len(names))):
        return ()
    return tuple(names[seconds[place]] if place in seconds else "" for place in range(len(names)))


def with_keys(reading: Reading, document: dict[str, Any], taken: Collection[str]) -> Reading:
    """A value for all, or one for each place, is a column. A depot or a team is a table of its own."""
    size, tables = reading.places.size, dict[str, Grid]()
    columns, unread, values = dict(reading.places.columns), dict[str, str](), dict[str, Any]()
    of_each: dict[str, list[Any]] = {}  # Salesman.
    for key, value in document.items():
        if key in taken or value in (None, [], {}):
            continue
        if key in _PAIRS and (receivers := _receivers(reading, value)) and not reading.options.ignores(key):
            columns["deliver_to"] = receivers
        elif key in words.DEPOT and not isinstance(value, list | dict) and not reading.options.ignores(key):
            reading = _with_depot(reading, key, as_text(value))
        elif is_table(value) and isinstance(value[0], dict):
            tables[key] = as_grid(value)
        elif isinstance(value, list) and (
            capacity_fit(key) or (key in ("starts", "ends") and not is_table(value))
        ):
            of_each[key] = value
        elif key.removesuffix("s") in words.DEPOT and isinstance(value, list | dict):
            tables[key] = as_grid(list(value) if is_table(value) else [value])
        else:
            values |= flat({key: value})
    for key, value in values.items():
        if not (names_a_rule(key) or words.DEPOT.score(key.removesuffix("s")) or key == "ends"):
            continue
        if isinstance(value, list) and len(value) == size:
            columns.setdefault(key, tuple(map(as_text, value)))
        elif isinstance(value, list | dict):
            unread[key] = "a rule that is not given for each place"
        else:
            columns.setdefault(key, (as_text(value),) * size)
    if len(set(map(len, of_each.values()))) > 1:
        raise InputError(f"The lists {listed(of_each)} must each have one value for each salesman.")
    if team := ",".join(of_each):
        tables[team] = as_grid(
            [dict(zip(of_each, row, strict=True)) for row in zip(*of_each.values(), strict=True)]
        )
    return with_others(reading.vary(columns=columns).without(unread), tables, "key", [team])
