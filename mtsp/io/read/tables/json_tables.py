"""The lists in a JSON document as tables."""

from typing import Any

from mtsp.io.read.tables.grid import Grid
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_CELLS


def is_table(value: Any) -> bool:
    return isinstance(value, list) and {type(item) for item in value} in ({list}, {dict})


def tables_in(document: Any) -> dict[str, Grid]:
    """By their keys. A document that is itself a table has an empty key."""
    items = document.items() if isinstance(document, dict) else [("", document)]
    return {key: as_grid(value) for key, value in items if is_table(value)}


def as_grid(table: list[Any]) -> Grid:
    if not isinstance(table[0], dict):
        return Grid.of(table, row_word="Item")
    records = list(map(flat, table))
    titles = list({key: None for record in records for key in record})
    if len(titles) * len(records) > MOST_CELLS:
        raise InputError(f"The JSON's table is larger than the limit of {MOST_CELLS:,} cells.")
    return Grid.of([titles, *([_cell(record.get(key)) for key in titles] for record in records)], 0, "Item")


def _cell(value: Any) -> Any:
    """A list of one is its item, and a pair of times has no quotes."""
    while isinstance(value, list) and len(value) == 1:
        (value,) = value
    is_a_pair = (
        isinstance(value, list)
        and len(value) == 2
        and all(isinstance(one, str) and ":" in one for one in value)
    )
    return f"[{', '.join(value)}]" if is_a_pair else value


def flat(record: dict[str, Any]) -> dict[str, Any]:
    """An object within it gives a key for each of its own."""
    parts = (
        {f"{key} {part}": inner for part, inner in value.items()} if isinstance(value, dict) else {key: value}
        for key, value in record.items()
    )
    return {key: value for part in parts for key, value in part.items()}
