"""Whether a grid holds stops, a matrix or pairs, and where its titles end and its data start."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from mtsp.io.read.options import NO_COLUMN, AmbiguousError, ReadOptions
from mtsp.io.read.tables import words
from mtsp.io.read.tables.angles import is_coordinate, split_pair
from mtsp.io.read.tables.axes import NoPlacesError, has_axes, is_running, mostly
from mtsp.io.read.tables.grid import HEAD_ROWS, Grid, Row, without_trailing_blanks
from mtsp.io.read.tables.numbers import is_length
from mtsp.io.read.tables.shapes import has_matching_labels, is_matrix_body, is_plainly_square, is_value
from mtsp.model.addresses import address_columns, looks_like_an_address
from mtsp.support.errors import InputError
from mtsp.support.words import quoted


class Layout(NamedTuple):
    kind: str
    header: list[str]
    start: int
    """The number of the first row after the header."""
    above: list[Row]
    """The rows before the table."""
    sure: bool = True
    """The titles or the shape say what the table is."""


def is_comment(row: Row) -> bool:
    first = row.cell(0)
    return first.startswith(("#", "//", "%")) and not first[1:2].isdigit()


def find_layout(grid: Grid, options: ReadOptions) -> Layout:
    head = grid.head
    if not head:
        raise NoPlacesError("The table is empty.")
    if options.header_row is None:
        at, titled = _find_header(head, options)
    else:
        if options.header_row:
            head = list(islice(grid.rows(options.header_row), HEAD_ROWS))
            if not head or head[0].number != options.header_row:
                raise InputError(f"The header row, {options.header_row}, is empty or past the end.")
        at, titled = (0, True) if options.header_row else (_first_data(head), False)
    header, body = (_titles(head, at, grid), head[at + 1 :]) if titled else ([], head[at:])
    body = [row for row in body if not is_comment(row)] or body
    start = head[at].number + titled
    kind = options.layout or _kind(header, body, options)
    sure = kind != "stops" or has_axes(header) or any(map(words.POSITION.score, header))
    return Layout(kind, header, start, head[:at], sure)


def _titles(head: list[Row], at: int, grid: Grid) -> list[str]:
    """A merged title leaves its text in the upper of two rows."""
    titles = list(head[at].cells)
    if at and len(head[at - 1].filled) > 1 and has_axes(titles):
        titles = [title or head[at - 1].cell(k) for k, title in enumerate(titles)]
    return titles if grid.separator else without_trailing_blanks(titles)


def _find_header(head: list[Row], options: ReadOptions) -> tuple[int, bool]:
    """The index of the header and True, or that of the first data and False."""
    named = {value.casefold() for key, value in vars(options).items() if key.endswith("_column") and value}
    named -= {(options.address_column or "").casefold()}
    named = {title for title in named if not title.isdecimal() and title != NO_COLUMN}
    found = [
        at
        for at, row in enumerate(head)
        if (named and named <= {cell.casefold() for cell in row.cells})
        or (not any(map(is_coordinate, row.cells[:3])) and (has_axes(row.cells) or pair_columns(row.cells)))
        or (at < 12 and has_matching_labels(row, head[at + 1 :]))
        or (at < 12 and not all(map(is_value, row.cells)) and is_plainly_square(row.cells, head[at + 1 :]))
    ]
    for at in found:  # A remark may speak of latitude and longitude too.
        if at + 1 not in found or not has_axes(head[at + 1].cells):
            return at, True
    if not any(mostly(_is_angle, head, k) for k in range(min(head[-1].width, 200))):
        if (titled := _address_header(head, options)) is not None:
            return titled, True
        if options.roads and all(any(map(looks_like_an_address, row.cells[:9])) for row in head[:3]):
            return 0, False
    first = _first_data(head)
    if _is_numbered_header(head[first], head[first + 1 :]):
        return first, True
    above = head[first - 1] if first else None
    if (
        above
        and not is_comment(above)
        and (
            len(above.filled) > 1
            or any(above.filled[0] in kind for kind in (words.POSITION, words.X, words.Y, words.NAME))
        )
    ):
        return first - 1, True
    if above and _may_be_a_stop(above, head[first], head[first + 1 :]):
        raise AmbiguousError(
            f"{quoted(above.filled[0])} has no coordinates. If it is a stop, fill them in.",
            {"it is a heading": {"header_row": str(above.number)}},
        )
    return first, False


def _is_angle(cell: str) -> bool:
    return bool(re.search(r"\d[.,]\d{3}|°", cell))


def _address_header(head: list[Row], options: ReadOptions) -> int | None:
    """A heading above may speak of addresses too, but has fewer cells than the titles."""
    wanted = (options.address_column or "").split(",")[0].strip().casefold()
    found = [
        at
        for at, row in enumerate(head[:12])
        if not any(map(is_length, row.filled))
        and (address_columns(row.cells) or (wanted and wanted in map(str.casefold, row.cells)))
    ]
    return next((at for at in found if len(head[at].filled) > 1), found[-1] if found else None)


def _may_be_a_stop(row: Row, first: Row, below: list[Row]) -> bool:
    """A name above names, with empty cells where the others have their coordinates."""
    named = row.cell(0) and not is_comment(row) and not is_value(first.cell(0))
    alike = len(row.cells) == len(first.cells) and row.number == first.number - 1
    return bool(named and alike and not is_matrix_body([first, *below]))


def _first_data(head: list[Row]) -> int:
    """A title may hold a number too, but then not where the rows below have theirs."""

    def numeric(row: Row) -> set[int]:
        cells = enumerate(row.cells[:HEAD_ROWS])
        return {k for k, cell in cells if is_length(cell) or is_coordinate(cell) or split_pair(cell)}

    columns = [set() if is_comment(row) else numeric(row) for row in head]
    for at, row in enumerate(head):
        below = [other for other in head[at + 1 :] if not is_comment(other)]
        if row.cells[0].isdecimal() and len(row.filled) == 1 and _counts(row.cells[0], below, len(head)):
            continue
        is_title = (
            len(columns[at]) == 1 and len(row.filled) > 1 and at + 1 < len(head) and not columns[at + 1]
        )
        if (
            columns[at]
            and not is_title
            and (not below or any(columns[at] & other for other in columns[at + 1 :]))
        ):
            return at
    return min(1, len(head) - 1)


def _counts(cell: str, below: list[Row], head_rows: int) -> bool:
    """Whether a lone number says how many rows follow."""
    count = int(cell[:12])
    triangle = [row.width for row in below[:2]] == [2, 3]
    return not triangle and (
        count - len(below) in (-1, 0, 1) if head_rows < HEAD_ROWS else count >= len(below) - 1
    )


def _is_numbered_header(row: Row, below: list[Row]) -> bool:
    """Such as pandas writes: 0, 1, 2 above the columns of an array."""
    titles = row.filled
    if not below or not is_running(titles) or titles[0] not in ("0", "1"):
        return False
    if not row.cells[0] and is_running([other.cells[0] for other in below]):
        return True
    if is_matrix_body(below) and not is_matrix_body([row, *below[: len(titles) - 1]]):
        return True
    if len(below) == len(titles) > 2 and is_matrix_body(below):
        return True
    return titles == ["0", "1"] and all("." in cell for other in below for cell in other.cells)


def pair_columns(titles: Sequence[str]) -> tuple[int, int] | None:
    ends = []
    for end, other in ((words.ORIGIN, words.DESTINATION), (words.DESTINATION, words.ORIGIN)):
        scores = {
            k: (end.score(title), words.NAME.score(title))
            for k, title in enumerate(titles[:50])
            if len(title) < 40 and end.score(title) > other.score(title)
            if not words.is_axis(title)
        }
        if not scores:
            return None
        ends.append(max(scores, key=scores.__getitem__))
    return (ends[0], ends[1]) if len(titles) > 2 else None


def _kind(header: list[str], body: list[Row], options: ReadOptions) -> str:
    if options.lat_column or options.lon_column or options.x_column or options.y_column:
        return "stops"
    if options.from_column or options.to_column or options.value_column:
        return "pairs"
    if header and (has_matching_labels(Row(0, header), body) or is_plainly_square(header, body)):
        return "matrix"
    ends = pair_columns(header)
    if has_axes(header):
        # From and to beside one pair of coordinates are opening hours.
        return (
            "pairs"
            if ends and sum(bool(words.LATITUDE.score(t) or words.X.score(t)) for t in header) > 1
            else "stops"
        )
    address = address_columns(header)
    if options.address_column or (
        address
        and not set(ends or ()) & set(address)
        and (options.roads or (ends and _are_hours(body, ends)))
    ):
        return "stops"
    if ends and not any(mostly(split_pair, body, k) for k in range(len(header[:50])) if k not in ends):
        return "pairs"
    if is_matrix_body(body):
        return "matrix"
    return "pairs" if _are_pairs(body) else "stops"


def _are_hours(body: list[Row], ends: tuple[int, int]) -> bool:
    """Not legs: some place would be both left and reached, and its name would be no time of day."""
    starts, finishes = ({row.cell(k) for row in body} - {""} for k in ends)
    return not starts & finishes or all(re.search(r"\d:\d\d", cell) for cell in starts)


def _are_pairs(body: list[Row]) -> bool:
    """Untitled: two columns of the same labels, which repeat, and a column of lengths."""
    if len(body) < 3 or any(row.width > 3 for row in body) or not mostly(is_length, body, 2):
        return False
    origins, destinations = ({row.cell(k) for row in body} for k in (0, 1))
    if len(origins) == len(body) or len({(row.cell(0), row.cell(1)) for row in body}) < len(body):
        return False
    if not mostly(is_length, body, 1):
        return bool(origins & destinations) or len(body) >= HEAD_ROWS - 1
    labels = origins | destinations
    complete = len(body) >= len(labels) * (len(labels) - 1) / 2 or (
        len(body) >= HEAD_ROWS - 1 and len(origins) < 8
    )
    return all(map(str.isdecimal, labels)) and complete
