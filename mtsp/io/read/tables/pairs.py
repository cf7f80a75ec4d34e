"""A table with a row for each leg: from, to and the length."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import NoPlacesError, is_running, mostly
from mtsp.io.read.tables.grid import Grid, Row, find_column, unique_titles
from mtsp.io.read.tables.layout import Layout, is_comment, pair_columns
from mtsp.io.read.tables.legs import complete, unit_of
from mtsp.io.read.tables.numbers import Numbers, is_length
from mtsp.io.read.tables.shapes import label_key
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_PAIR_ROWS, check_places
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import unit_in
from mtsp.support.words import quoted

_BATCH = 5_000


def read_pairs(grid: Grid, layout: Layout, options: ReadOptions) -> Reading:
    if grid.length > MOST_PAIR_ROWS:
        raise InputError(f"The table has {grid.length:,} rows; the limit for pairs is {MOST_PAIR_ROWS:,}.")

    def body() -> Iterator[Row]:
        repeated = [title for title in layout.header if title]
        rows = grid.rows(layout.start)
        return (
            row for row in rows if row.cells != repeated and not (is_comment(row) and len(row.filled) < 3)
        )

    sample = list(islice(body(), 50))
    if not sample:
        raise NoPlacesError("The table of pairs has titles but no rows.")
    width = len(layout.header) or max(3, sample[0].width)
    titles = unique_titles(layout.header or [""] * width)
    origin, destination, value = _columns(titles, layout.header, sample, options)
    numbers = Numbers(lambda: (row.cell(value) for row in body()), options.decimal, grid.separator)
    places: dict[str, int] = {}
    keyed: dict[str, int] = {}
    names: list[str] = []

    def place_of(row: Row, column: int) -> int:
        label = row.cell(column)
        if label not in places:
            if not label:
                raise InputError(f"{grid.where(row)} has nothing in {quoted(titles[column])}.")
            places[label] = keyed.setdefault(label_key(label), len(names))
            if len(keyed) > len(names):
                names.append(label)
                check_places(len(names), "The table of pairs", matrix=True)
        return places[label]

    parts, rows = [], body()
    while batch := list(islice(rows, _BATCH)):
        for row in batch:
            if grid.separator and (row.width > width if len(row.cells) > width else len(row.cells) <= value):
                raise InputError(
                    f"{grid.where(row)} has {len(row.cells)} cells where the table has {width} columns."
                )
        ends = [(place_of(row, origin), place_of(row, destination), row.number) for row in batch]
        parts.append((np.array(ends), _lengths(grid, batch, value, numbers)))
    legs, lengths = (np.concatenate(part) for part in zip(*parts, strict=True))
    order = _order(names, legs)
    names, legs[:, :2] = [names[place] for place in order], np.argsort(order)[legs[:, :2]]
    matrix = np.full((len(names), len(names)), np.nan)
    matrix[legs[:, 0], legs[:, 1]] = lengths
    if (
        clash := np.flatnonzero((matrix[legs[:, 0], legs[:, 1]] != lengths) & (legs[:, 0] != legs[:, 1]))
    ).size:
        start, end, number = legs[clash[0]]
        leg = f"{quoted(names[start])} to {quoted(names[end])}"
        raise InputError(f"{grid.row_word} {number}: {leg} is given again further down, with another length.")
    notes = list(numbers.notes)
    if len(keyed) < len(places):
        notes.append("Names that differ only in capitals or spaces are one place.")
    unit = unit_of(numbers) or unit_in(titles[value])
    reading = complete(matrix, names, "table of pairs", options, notes, unit=unit)
    return reading.adding({"From": titles[origin], "To": titles[destination], "Lengths": titles[value]})


def _order(names: list[str], legs: np.ndarray) -> list[int]:
    """As first mentioned. But places numbered 1, 2, 3 keep that order, and B-A, C-A, C-B starts at A."""
    order = list(range(len(names)))
    counted = sorted(order, key=lambda place: names[place].zfill(9))
    if names[counted[0]] in ("0", "1") and is_running([names[place] for place in counted]):
        return counted
    departures = np.bincount(legs[:, 0], minlength=len(names)).tolist()
    swapped = [1, 0, *order[2:]]
    return swapped if len(names) > 2 and departures == swapped else order


def _columns(
    titles: list[str], header: list[str], sample: list[Row], options: ReadOptions
) -> tuple[int, int, int]:
    origin, destination = pair_columns(header) or (0, 1)
    origin = find_column(options.from_column, titles) if options.from_column else origin
    destination = find_column(options.to_column, titles) if options.to_column else destination
    if options.value_column:
        return origin, destination, find_column(options.value_column, titles)
    other = (words.ORIGIN, words.DESTINATION, words.LATITUDE, words.LONGITUDE, words.ID)
    numeric = [
        k for k in range(len(titles)) if k not in (origin, destination) and mostly(is_length, sample, k)
    ]
    values = [k for k in numeric if words.LENGTH.score(titles[k])] or [
        k for k in numeric if len(numeric) == 1 or not any(kind.score(titles[k]) for kind in other)
    ]
    if not values:
        raise NoPlacesError(
            "The table has from and to, but no column of lengths, nor coordinates.",
            remedy("name that column", value_column=...),
        )
    if len(values) > 1:
        answers = {titles[k]: {"value_column": titles[k]} for k in values}
        raise AmbiguousError("Several columns could be the length of a leg.", answers)
    return origin, destination, values[0]


def _lengths(grid: Grid, rows: list[Row], column: int, numbers: Numbers) -> np.ndarray:
    """A pair that is listed without a length is closed, whatever the way back is."""
    cells = [row.cell(column) for row in rows]
    values = numbers.read_plain(cells)
    if values is None:
        lengths = [numbers.read_length(cell) for cell in cells]
        if None in lengths:
            at = lengths.index(None)
            raise InputError(f"{grid.where(rows[at])}: the length {quoted(cells[at])} is not a number.")
        values = np.array(lengths, np.float64)
    return np.where(np.isnan(values), np.inf, values)
