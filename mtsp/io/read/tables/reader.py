"""A grid to a reading."""

import re
from dataclasses import replace
from itertools import zip_longest

from mtsp.io.read.options import SEPARATORS, AmbiguousError, ReadOptions, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.for_all import with_rules_above
from mtsp.io.read.rules.titles import is_team
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.layout import Layout, find_layout, is_comment
from mtsp.io.read.tables.matrix import read_matrix
from mtsp.io.read.tables.numbers import is_length
from mtsp.io.read.tables.pairs import read_pairs
from mtsp.io.read.tables.shapes import is_matrix_body, second_labels
from mtsp.io.read.tables.stops import read_stops
from mtsp.io.read.tables.visible import visible
from mtsp.model.addresses import looks_like_an_address
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, remedy
from mtsp.support.words import listed, quoted

_READERS = {"stops": read_stops, "matrix": read_matrix, "pairs": read_pairs}
_DECIMALS = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")
_FINE = re.compile(r"\d[.,]\d{3}")


def read_table(grid: Grid, options: ReadOptions) -> Reading:
    check_not_routes(grid)
    grid = upright(visible(grid, options), options)
    layout = find_layout(grid, options)
    if holds_a_team(layout, options):
        raise InputError(
            "This table is a team, not a problem.",
            remedy("open the stops, and give it as the team", team=...),
        )
    reading = _READERS[layout.kind](grid, layout, options)
    facts, notes = {}, []
    if grid.separator:
        facts["Separator"] = {mark: word for word, mark in SEPARATORS.items()}.get(
            grid.separator, grid.separator
        )
    facts["Titles"] = f"{grid.row_word.lower()} {layout.start - 1}" if layout.header else "none"
    if layout.above:
        facts["Above the table"] = listed(" ".join(row.filled) for row in layout.above)
        if layout.kind == "stops":
            _refuse_places_above(layout)
        reading = with_rules_above(reading, (row.filled for row in layout.above))
        if not layout.header:
            _check_count(layout, reading.places.size)
    if layout.kind == "stops" and layout.header and "".join(layout.header).isdecimal():
        notes.append(
            Note(f"{listed(layout.header)} are the titles.", remedy("read them as a stop", header_row=0))
        )
    return reading.adding(facts, notes)


def _refuse_places_above(layout: Layout) -> None:
    """People put the depot on a line, or in a small table, of its own above the titles."""
    for row in layout.above if layout.header else ():
        line = " ".join(row.filled)
        numbers = sum(map(is_length, row.filled))
        has_a_point = len(_DECIMALS.findall(line)) > 1 and (numbers > 1 or _FINE.search(line))
        if (has_a_point or (words.DEPOT.score(line) and numbers > 1)) and not is_comment(row):
            raise AmbiguousError(
                f"{quoted(line)} stands above the titles. If it is the depot, make it the table's first row.",
                {"leave it out": {"header_row": str(layout.start - 1)}},
            )


def check_not_routes(grid: Grid) -> None:
    """Our own export lists the depot again and again."""
    titles = grid.head[0].cells[:30] if grid.head else []
    if "role" in titles and any(title.startswith("running total") for title in titles):
        raise SolutionGivenError


def holds_a_team(layout: Layout, options: ReadOptions) -> bool:
    return is_team(layout.header) and layout.kind != "matrix" and not (options.layout or options.value_column)


def _check_count(layout: Layout, size: int) -> None:
    last = layout.above[-1].filled
    if len(last) == 1 and last[0].isdecimal() and int(last[0][:12]) not in (size, size - 1):
        raise InputError(f"The file starts with the count {last[0]}, but {size:,} places follow.")


def upright(grid: Grid, options: ReadOptions) -> Grid:
    """Undo CSV in single cells, stops side by side, and a matrix's labels on its right or doubled."""
    head = grid.head
    if (
        len(head) > 1
        and all(row.width == 1 for row in head)
        and not all(looks_like_an_address(row.cells[0]) and options.roads for row in head[:3])
        and any(mark in head[0].cells[0] for mark in ",;\t")
    ):
        lines = {row.number: " ".join(row.filled).replace("\n", " ") for row in grid.rows()}
        text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
        return split_text(text, None if grid.separator else options.separator)
    if _is_sideways(head):
        columns = list(zip_longest(*(row.cells for row in head), fillvalue=""))
        return Grid(lambda: (Row(k, list(cells)) for k, cells in enumerate(columns, 1)), row_word="Column")
    ends = {row.cells[-1] for row in head[1:]} - {""}
    if (
        len(ends) > 2
        and not head[0].cells[-1]
        and ends <= set(head[0].cells)
        and not any(map(is_length, ends))
    ):
        return replace(grid, source=lambda: (Row(n, cells[-1:] + cells[:-1]) for n, cells in grid.source()))
    if (k := second_labels(head)) is not None:
        return replace(
            grid, source=lambda: (Row(n, cells[:k] + cells[k + 1 :]) for n, cells in grid.source())
        )
    return grid


def _is_sideways(head: list[Row]) -> bool:
    """A column for each stop. But stops may be called East and North, and a matrix's places X and Y."""
    side = [row.cell(0) for row in head]
    if not (1 < len(head) < 10 and has_axes(side)) or max(row.width for row in head) < len(head):
        return False
    if len(head) > 3 and is_matrix_body(head):
        return False
    return not any(has_axes(row.cells) or set(side) & set(row.cells[1:]) - {""} for row in head)
