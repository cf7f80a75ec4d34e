"""Angles spread over several columns: degrees, minutes, seconds and the hemisphere."""

from collections.abc import Sequence

from mtsp.io.read.tables import words
from mtsp.io.read.tables.grid import Row
from mtsp.support.vocabulary import Vocabulary

_MINUTES = Vocabulary("m min mins minute minutes minuten minutos 分")
_SECONDS = Vocabulary("s sec secs second seconds sek sekunden segundos 秒")
_SIDE = Vocabulary("ns ew hem hemi hemisphere dir direction ref")
_AXES = (
    (words.LATITUDE, {"N", "S", "NORTH", "SOUTH"}),
    (words.LONGITUDE, {"E", "W", "O", "EAST", "WEST"}),
)


def join_angles(header: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """With each angle in the cell of its degrees, where both latitude and longitude are spread."""
    north, east = (_parts(header[:200], rows[:200], axis, sides) for axis, sides in _AXES)
    if len(north) < 2 or len(east) < 2 or north.keys() & east.keys():
        return header, rows
    gone = {*list(north)[1:], *list(east)[1:]}

    def emptied(cells: list[str]) -> list[str]:
        """Not removed, since options may give columns by number."""
        return ["" if k in gone else cell for k, cell in enumerate(cells)]

    def joined(row: Row) -> Row:
        cells = row.cells + [""] * (len(header) - len(row.cells))
        for parts in (north, east):
            degrees = next(iter(parts))
            if any(map(str.isdigit, cells[degrees])):
                # An empty cell keeps its sign, so that the angle is refused and not read as another.
                cells[degrees] = " ".join(cells[k].rstrip(sign) + sign for k, sign in parts.items())
        return Row(row.number, emptied(cells))

    return emptied(header), list(map(joined, rows))


def _parts(header: Sequence[str], rows: list[Row], axis: Vocabulary, sides: set[str]) -> dict[int, str]:
    """An axis's columns, from the degrees on, each with the sign that follows it."""

    def values(column: int) -> set[str]:
        return {row.cell(column).upper() for row in rows} - {""}

    first = next((k for k, title in enumerate(header) if axis.score(title) and not values(k) <= sides), None)
    if first is None:
        return {}
    parts = {first: "°"}
    if all(value.strip("-+°").isdecimal() for value in values(first)):
        for column, (unit, sign) in enumerate(((_MINUTES, "'"), (_SECONDS, '"')), first + 1):
            if column >= len(header) or not unit.score(header[column]):
                break
            parts[column] = sign
    beside = (max(parts) + 1, first - 1)
    for column, title in enumerate(header):
        if (column in beside or _SIDE.score(title)) and set() < values(column) <= sides:
            return parts | {column: ""}
    return parts
