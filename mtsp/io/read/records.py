"""Any other JSON that holds one table: a list of objects or of rows, perhaps under a key."""

from typing import Any

from mtsp.io.read.options import AmbiguousError, ReadOptions, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.grid import Grid, find_column
from mtsp.io.read.tables.reader import read_table
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_CELLS
from mtsp.support.words import listed


def read_records(document: Any, options: ReadOptions) -> Reading:
    grid, notes = find_records(document, options)
    reading = read_table(grid, options)
    return reading.adding({}, notes, format=f"JSON, {reading.format}")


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
            "The JSON is neither GeoJSON, nor an OSRM table, nor a list of stops with coordinates."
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
