"""Any other JSON that holds one table: a list of objects or of rows, perhaps under a key."""

from dataclasses import replace
from typing import Any

from mtsp.io.read.drawing import draw_by
from mtsp.io.read.options import AmbiguousError, ReadOptions, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.axes import NoPlacesError
from mtsp.io.read.tables.grid import Grid, find_column
from mtsp.io.read.tables.reader import read_table
from mtsp.io.read.tables.words import unit_in
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_CELLS
from mtsp.support.words import listed


def read_records(document: Any, options: ReadOptions) -> Reading:
    grid, notes = find_records(document, options)
    reading = read_table(grid, options)
    return reading.adding({}, notes, format=f"JSON, {reading.format}")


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
        Grid.of(document[key], row_word="Item"), ReadOptions(layout="matrix", header_row=0, gaps=options.gaps)
    )
    lengths = lengths.vary(unit=unit_in(key) or ("s" if key == "durations" else ""))
    others = [name for name in document if name not in (key, places)]
    notes = [f"Not honoured: {listed(others)}."] * bool(others)
    try:
        stops = read_records(document[places], replace(options, value_column=None))
    except NoPlacesError:
        return lengths.adding(
            {"Lengths": key}, [*notes, f"Not honoured, as it has no coordinates: {places!r}."]
        )
    drawn = draw_by(lengths, replace(stops, ids=()), in_order=True)
    return drawn.adding({"Lengths": key}, notes, format="JSON, places and a matrix")


def _side_by_side(document: Any) -> tuple[list[str], list[str]]:
    """The keys of the lists of places, and of the square tables with a row for each of those."""
    if not isinstance(document, dict) or "sources" in document:
        return [], []
    tables = {key: value for key, value in document.items() if _is_table(value)}
    matrices = [
        key
        for key, rows in tables.items()
        if len(rows) > 2 and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
    ]
    sizes = {len(tables[key]) for key in matrices}
    return [key for key, rows in tables.items() if key not in matrices and {len(rows)} == sizes], matrices


def find_records(document: Any, options: ReadOptions) -> tuple[Grid, list[str]]:
    notes = []
    if isinstance(document, dict):
        if {"routes", "max"} <= document.keys():
            raise SolutionGivenError
        keys = [key for key, value in document.items() if _is_table(value)]
        keys = [keys[find_column(options.sheet, keys, "table")]] if options.sheet else keys
        if len(keys) > 1:
            raise AmbiguousError("The JSON holds several tables.", {key: {"sheet": key} for key in keys})
        if keys and len(document) > 1:
            notes.append(f"Not honoured: {listed(key for key in document if key != keys[0])}.")
        document = document[keys[0]] if keys else None
    if not _is_table(document):
        raise InputError(
            "The JSON is neither GeoJSON, nor a router's table, nor a list of stops with coordinates."
        )
    if isinstance(document[0], dict):
        records = [_flat(record) for record in document]
        titles = list({key: None for record in records for key in record})
        if len(titles) * len(records) > MOST_CELLS:
            raise InputError(f"The JSON's table is larger than the limit of {MOST_CELLS:,} cells.")
        grid = Grid.of([titles, *([record.get(key) for key in titles] for record in records)], 0, "Item")
    else:
        grid = Grid.of(document, row_word="Item")
    return grid, notes


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and {type(item) for item in value} in ({list}, {dict})


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in record.items():
        flat |= (
            {f"{key} {part}": inner for part, inner in value.items()}
            if isinstance(value, dict)
            else {key: value}
        )
    return flat
