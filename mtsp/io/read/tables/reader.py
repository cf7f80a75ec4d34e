"""A grid, or the right sheet of a workbook, to a reading."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest

from mtsp.io.read.drawing import draw_by
from mtsp.io.read.options import SEPARATORS, AmbiguousError, ReadOptions, SolutionGivenError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.titles import is_team
from mtsp.io.read.tables import words
from mtsp.io.read.tables.addresses import looks_like_an_address
from mtsp.io.read.tables.axes import NoPlacesError, has_axes
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.grid import Grid, Row
from mtsp.io.read.tables.hidden import hidden_note
from mtsp.io.read.tables.layout import Layout, find_layout, is_comment
from mtsp.io.read.tables.lookup import MapNeededError, UnlocatedError
from mtsp.io.read.tables.matrix import read_matrix
from mtsp.io.read.tables.numbers import is_length
from mtsp.io.read.tables.pairs import read_pairs
from mtsp.io.read.tables.shapes import is_matrix_body, second_labels
from mtsp.io.read.tables.stops import read_stops
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, remedy
from mtsp.support.words import listed, quoted

_READERS = {"stops": read_stops, "matrix": read_matrix, "pairs": read_pairs}
_DECIMALS = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")


def read_table(grid: Grid, options: ReadOptions) -> Reading:
    _check_not_routes(grid)
    grid = upright(grid, options)
    layout = find_layout(grid, options)
    if _is_team(layout, options):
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
            notes += _places_above(layout)
        if not layout.header:
            _check_count(layout, reading.places.size)
            notes.append(f"Taken for a heading, not for a place: {facts['Above the table']}.")
    if layout.kind == "stops" and layout.header and "".join(layout.header).isdecimal():
        notes.append(
            Note(
                f"{listed(layout.header)} were taken for titles.", remedy("read them as a stop", header_row=0)
            )
        )
    return reading.adding(facts, notes)


def _places_above(layout: Layout) -> list[str]:
    """People put the depot on a line of its own, above the titles."""
    notes = []
    for row in layout.above if layout.header else ():
        line = " ".join(row.filled)
        if is_comment(row) or len(_DECIMALS.findall(line)) < 2:
            continue
        if words.DEPOT.score(line):
            raise AmbiguousError(
                f"{quoted(line)} stands above the titles. If it is the depot, make it the table's first row.",
                {"leave it out": {"header_row": str(layout.start - 1)}},
            )
        notes.append(f"Above the titles, and so not read as a stop: {quoted(line)}.")
    return notes


def _check_not_routes(grid: Grid) -> None:
    """Our own export lists the depot again and again."""
    titles = grid.head[0].cells[:30] if grid.head else []
    if "role" in titles and any(title.startswith("running total") for title in titles):
        raise SolutionGivenError


def _is_team(layout: Layout, options: ReadOptions) -> bool:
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


def read_workbook(sheets: dict[str, Grid], options: ReadOptions) -> Reading:
    for grid in list(sheets.values())[:2]:
        _check_not_routes(grid)
    names = candidate_sheets(sheets, options) if len(sheets) > 1 else list(sheets)
    if len(names) == 2:
        with suppress(InputError):
            return _matrix_and_stops(sheets, names, options)
    if len(names) > 1:
        raise AmbiguousError("Several sheets hold a table.", {name: {"sheet": name} for name in names})
    return _read_sheet(sheets, names[0], options)


def _read_sheet(sheets: dict[str, Grid], name: str, options: ReadOptions) -> Reading:
    try:
        return read_table(sheets[name], options).adding({"Sheet": name}, hidden_note(sheets[name]))
    except (AmbiguousError, MapNeededError, UnlocatedError):
        raise
    except InputError as error:
        raise error.after(f"Sheet {quoted(name)}: ") from error


def candidate_sheets(sheets: dict[str, Grid], options: ReadOptions) -> list[str]:
    """A sheet with a fault still counts: another one must not stand in for it."""
    sure, possible, addressed = list[str](), list[str](), list[str]()
    for name, grid in sheets.items():
        layout = None
        try:
            table = upright(grid, options)
            layout = find_layout(table, options)
            if _is_team(layout, options):
                continue
            if layout.kind == "stops":
                read_stops(replace(table, source=table.head.copy), layout, options)
        except MapNeededError:
            addressed.append(name)
            continue
        except NoPlacesError:
            continue
        except InputError:
            pass
        (sure if layout and layout.sure else possible).append(name)
    filled = [name for name, grid in sheets.items() if grid.head]
    return sure or possible or addressed[:1] or [max(filled or sheets, key=lambda name: sheets[name].length)]


def _matrix_and_stops(sheets: dict[str, Grid], names: list[str], options: ReadOptions) -> Reading:
    """Distances on one sheet and the same places' coordinates on the other belong together."""
    readings = {name: _read_sheet(sheets, name, options) for name in names}
    lengths, stops = sorted(names, key=lambda name: readings[name].places.matrix is None)
    note = f"The distances are from the sheet {quoted(lengths)}, and {quoted(stops)} draws them."
    drawn = draw_by(readings[lengths], readings[stops])
    return drawn.adding({}, [Note(note, remedy("choose one sheet", sheet=...))])
