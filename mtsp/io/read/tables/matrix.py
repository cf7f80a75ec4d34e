"""A square or triangular table of lengths, from the row to the column, with labels or without."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import load_fit, window_part
from mtsp.io.read.rules.pickups import PICKUP, names_pickups
from mtsp.io.read.rules.titles import service_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes, is_running
from mtsp.io.read.tables.grid import Grid, Row, unique_titles, without_trailing_blanks
from mtsp.io.read.tables.layout import Layout, is_comment
from mtsp.io.read.tables.legs import complete, unit_of
from mtsp.io.read.tables.numbers import Numbers
from mtsp.io.read.tables.shapes import (
    has_diagonal_labels,
    has_matching_labels,
    has_row_labels,
    is_value,
    label_key,
    loose_key,
    margin,
)
from mtsp.io.read.tables.stops import read_stops
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.messages import Note, remedy
from mtsp.support.vocabulary import Vocabulary, unit_in
from mtsp.support.words import listed, quoted

_AXES = (words.LATITUDE, words.LONGITUDE, words.X, words.Y)
_OF_RULES = ("deliver_to", "needs", "priority")
_REMARKS = Vocabulary("note notes remark remarks comment comments phone tel bemerkung notiz telefon 备注")
_TO_FIRST = re.compile(r"(?:to|nach|dest\w*|终点) ?[\\/] ?(?:from|von|orig\w*|起点)", re.IGNORECASE)


class Line(NamedTuple):
    row: Row
    """Its cells are its label, then those of any coordinates."""
    values: Floats

    @property
    def label(self) -> str:
        return self.row.cells[0]


def read_matrix(grid: Grid, layout: Layout, options: ReadOptions) -> Reading:
    body = [row for row in grid.head if row.number >= layout.start and not is_comment(row)]
    body = body or [row for row, _ in zip(grid.rows(layout.start), range(9), strict=False)]
    if not body:
        raise InputError("The matrix has labels but no rows.")
    matched = has_matching_labels(Row(0, layout.header), body)
    atlas, left = has_diagonal_labels(body), margin(body)
    labelled = matched or has_row_labels(body)
    header = without_trailing_blanks(layout.header[left:])
    corner = header.pop(0) if header and labelled and _has_corner(header, body, left) else ""
    keys = {loose_key(row.cell(left)) for row in body}
    others = [k for k, title in enumerate(header) if matched and loose_key(title) not in keys]
    axes = [k for k in others if any(header[k] in axis for axis in _AXES)]
    axes = axes if has_axes([header[k] for k in axes]) else []
    beside = [
        k for k in others if k in axes or _is_no_place(header[k], [row.cell(left + 1 + k) for row in body])
    ]
    columns = [title for k, title in enumerate(header) if k not in beside]
    check_places(max(len(columns), body[0].width - left - labelled - len(beside)), "The matrix", matrix=True)

    numbers = Numbers(
        lambda: (cell for row in grid.rows(layout.start) for cell in row.cells[left + labelled :]),
        options.decimal,
        grid.separator,
    )
    lines: list[Line] = []
    for row in grid.rows(layout.start):
        if is_comment(row) and len(row.filled) == 1:
            continue
        cells = row.cells[left:]
        label = ""
        if atlas:
            *cells, label = without_trailing_blanks(cells)
        elif labelled:
            label, *cells = cells or [""]
        kept = [cells.pop(k) if k < len(cells) else "" for k in reversed(beside)][::-1]
        lines.append(Line(Row(row.number, [label, *kept]), _lengths(grid, row, label, cells, numbers)))
        check_places(len(lines), "The matrix", matrix=True)

    notes = list(numbers.notes)
    if matched:
        names, matrix = _by_label(grid, lines, columns)
    else:
        names, matrix = _by_position(grid, lines, columns, layout, options, notes)
        if not (labelled or columns or options.header_row == 0):
            _check_not_labels(matrix, lines[0].row)
    fields: dict[str, Any] = {
        "unit": unit_of(numbers)
        or unit_in(
            " ".join([corner, *(cell for row in layout.above for cell in row.cells if atlas is False)])
        )
    }
    first_column = next(
        (k for k, name in enumerate(names) if columns and label_key(name) == label_key(columns[0])), 0
    )
    if (
        _TO_FIRST.fullmatch(corner)
        and not options.rows_are
        and not np.array_equal(matrix, matrix.T, equal_nan=True)
    ):
        answers = {
            f"each row is where a leg {verb}": {"rows_are": end}
            for verb, end in (("ends", "to"), ("starts", "from"))
        }
        raise AmbiguousError(f"The matrix is one-way, and its corner says {quoted(corner)}.", answers)
    is_turned = options.rows_are == "to"
    kind = f"matrix, from the {'column to the row' if is_turned else 'row to the column'}"
    reading = complete(matrix.T.copy() if is_turned else matrix, names, kind, options, notes, **fields)
    if matched and first_column and not reading.depots:
        doubt = f"Rows and columns start with different places; the depot is {quoted(names[0])}."
        reading = reading.adding({}, [Note(doubt, remedy("choose another", depot=...))])
    if beside and reading.places.size != len(lines):
        raise InputError(f"The first place has no row, and so no {listed(header[k] for k in beside)}.")
    if axes:
        table = Grid(lambda: (line.row for line in lines), row_word=grid.row_word)
        titles = ["name", *(header[k] for k in beside)]
        drawn = read_stops(table, Layout("stops", titles, 0, []), replace(options, name_column="name")).places
        reading = reading.vary(coordinates=drawn.coordinates, geographic=drawn.geographic)
    own = zip(
        unique_titles(header[k] for k in beside),
        beside,
        zip(*(line.row.cells[1:] for line in lines), strict=True),
        strict=True,
    )
    return (
        reading.vary(columns={title: cells for title, k, cells in own if k not in axes})
        if beside
        else reading
    )


def _is_no_place(title: str, cells: list[str]) -> bool:
    """Of a column that no row is labelled like. One of lengths alone may be a place whose row is missing."""
    is_text = 2 * sum(not is_value(cell) for cell in cells) > sum(map(bool, cells))
    is_a_rule = title in PICKUP or (names_pickups(title) and "_" in title) or title.casefold() in _OF_RULES
    return (
        is_text
        or title in _REMARKS
        or is_a_rule
        or max(service_fit(title), load_fit(title), window_part(title)[1]) > 1
    )


def _has_corner(header: list[str], body: list[Row], left: int) -> bool:
    """R, and any table set off by spaces, leave out the cell above the rows' labels."""
    if not header[0] or label_key(header[0]) in {label_key(row.cell(left)) for row in body}:
        return not header[0]
    return len(header) >= max(row.width for row in body) - left


def _lengths(grid: Grid, row: Row, label: str, cells: list[str], numbers: Numbers) -> Floats:
    values = numbers.read_plain(cells)
    if values is not None:
        return values
    lengths = [numbers.read_length(cell) for cell in cells]
    if None in lengths:
        raise InputError(
            f"{grid.where(row, label)}: {quoted(cells[lengths.index(None)])} in the matrix is not a number."
        )
    return np.array(lengths, np.float64)


def _extent(values: Floats) -> int:
    given = np.flatnonzero(~np.isnan(values))
    return int(given[-1]) + 1 if given.size else 0


def _by_label(grid: Grid, lines: list[Line], columns: list[str]) -> tuple[list[str], Floats]:
    rows = [line.label for line in lines]
    if rows == columns:
        names, down, across = rows, list(range(len(rows))), list(range(len(rows)))
    else:
        names, down, across = _match(rows, columns, lines)
    matrix = np.full((len(names), len(names)), np.nan)
    sizes = [len(line.values) for line in lines]
    hanging = len(lines) > 2 and sizes == list(range(sizes[0], sizes[0] - len(sizes), -1))
    for place, line in zip(down, lines, strict=True):
        if _extent(line.values) > len(across):
            where = grid.where(line.row, line.label)
            raise _not_square(f"{where} has {_extent(line.values)} lengths for {len(across)} columns")
        values = line.values[: len(across)]
        targets = across[len(across) - len(values) :] if hanging else across[: len(values)]
        matrix[place, targets] = values
    given = ~np.isnan(matrix)
    if np.triu(given & given.T, 1).any():
        _check_whole(grid, lines, len(across))
    return names, matrix


def _match(rows: list[str], columns: list[str], lines: list[Line]) -> tuple[list[str], list[int], list[int]]:
    """The places, and which of them each row and each column is."""
    keys = (str, label_key, loose_key)
    key = next((key for key in keys if set(map(key, rows)) == set(map(key, columns))), label_key)
    for side, labels in (("row", rows), ("column", columns)):
        counts = Counter(map(key, labels))
        if repeated := {label: None for label in labels if counts[key(label)] > 1}:
            raise InputError(f"More than one {side} of the matrix is labelled {listed(repeated)}.")
    row_keys, column_keys = list(map(key, rows)), list(map(key, columns))
    names = rows
    # A triangle without its diagonal lacks its first row and last column, or the other way round.
    if (
        len(rows) > 1
        and row_keys[:-1] == column_keys[1:]
        and row_keys[-1] != column_keys[0]
        and _extent(lines[0].values) == 1
    ):
        names = [columns[0], *rows]
    elif row_keys[1:] == column_keys[:-1] and (~np.isnan(lines[-1].values)).sum() == 1:
        names = [*rows, columns[-1]]
    elif row_keys == column_keys[1:] and _extent(lines[0].values) == 1:
        names = columns
    elif row_keys[:-1] == column_keys and _extent(lines[0].values) == 0:
        names = rows
    elif set(row_keys) != set(column_keys):
        sides = (("no row for", columns, set(row_keys)), ("no column for", rows, set(column_keys)))
        lacking = [
            (what, [label for label in labels if key(label) not in other]) for what, labels, other in sides
        ]
        raise _not_square(
            "there is " + ", and ".join(f"{what} {listed(labels)}" for what, labels in lacking if labels)
        )
    places = {key(name): place for place, name in enumerate(names)}
    return names, [places[label] for label in row_keys], [places[label] for label in column_keys]


def _by_position(
    grid: Grid, lines: list[Line], columns: list[str], layout: Layout, options: ReadOptions, notes: list[str]
) -> tuple[list[str], Floats]:
    matrix, first = _triangle([line.values for line in lines]) or (_square(grid, lines), 0)
    size, labels = len(matrix), [line.label for line in lines]
    if first and layout.above and any(labels):  # The first place has no lengths, so it looked like a title.
        labels.insert(0, layout.above.pop().filled[0])
    columns = columns[len(columns) == size + 1 and not columns[0] :]
    if columns and len(columns) != size:
        raise _not_square(f"there are {len(columns)} labels above it for {size} rows")
    if any(labels) and len(labels) != size and not columns:
        raise _not_square(f"its rows have {len(labels)} labels for {size} places")
    keys = {} if is_running(columns) else {loose_key(title): k for k, title in enumerate(columns)}
    if (
        any(keys.get(loose_key(label), k) != k for k, label in enumerate(labels) if label)
        and not options.layout
    ):
        raise AmbiguousError(
            f"The matrix's rows are {listed(labels)}, but its columns are {listed(columns)}.",
            {"they are the same places, in the same order": {"layout": "matrix"}},
        )
    if any(labels) and keys:
        notes.append("The rows and the columns have different labels, and were matched by position.")
    names = labels if any(labels) and len(labels) == size else columns
    return names or [str(place) for place in range(size)], matrix


def _triangle(rows: list[Floats]) -> tuple[Floats, int] | None:
    """The matrix, and how many of its rows come before the first of `rows`."""
    count = len(rows)
    lower = [values[: _extent(values)] for values in rows]
    upper = [values[~np.isnan(values)] for values in rows]
    if [len(values) for values in lower] in (list(range(count)), list(range(1, count + 1))):
        first = int(len(lower[0]) == 1 and any(values[-1] != lower[0][0] for values in lower))
        matrix = np.full((count + first, count + first), np.nan)
        for place, values in enumerate(lower, first):
            matrix[place, : len(values)] = values
        return matrix, first
    if [len(values) for values in upper] in (list(range(count, 0, -1)), list(range(count - 1, -1, -1))):
        size = count + int(len(upper[-1]) == 1 and any(values[0] != upper[0][0] for values in upper))
        matrix = np.full((size, size), np.nan)
        for place, values in enumerate(upper):
            matrix[place, size - len(values) :] = values
        return matrix, 0
    return None


def _square(grid: Grid, lines: list[Line]) -> Floats:
    size, width = len(lines), max(_extent(line.values) for line in lines)
    if width != size and not (width == size - 1 and len(lines[0].values) >= size):
        raise _not_square(f"it has {size} rows and {width} columns")
    _check_whole(grid, lines, size)
    matrix = np.full((size, size), np.nan)
    for place, line in enumerate(lines):
        matrix[place, : len(line.values)] = line.values[:size]
    return matrix


def _check_whole(grid: Grid, lines: list[Line], width: int) -> None:
    """An empty cell is a closed leg, but a row that ends early has lost something."""
    for line in lines:
        if len(line.values) < width - (line is lines[-1] and grid.separator != " "):
            raise _not_square(
                f"{grid.where(line.row, line.label)} has {len(line.values)} cells for {width} columns"
            )


def _check_not_labels(matrix: Floats, first: Row) -> None:
    """0, 1, 2 along the top and the side are labels, unless the rest fits places on a line."""
    counting = np.arange(len(matrix))
    counts = (
        len(matrix) > 3 and (matrix[0, 1:] == counting[1:]).all() and (matrix[1:, 0] == counting[1:]).all()
    )
    if counts and (matrix[1:, 1:] > counting[1:, None] + counting[1:]).any():
        raise AmbiguousError(
            "The matrix's first row and column count 1, 2, 3.",
            {"they are labels": {"header_row": str(first.number)}, "they are lengths": {"header_row": "0"}},
        )


def _not_square(why: str) -> InputError:
    return InputError(f"The matrix is not square: {why}.")
