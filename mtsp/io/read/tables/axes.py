"""Which columns of a table of stops hold the coordinates."""

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.tables import words
from mtsp.io.read.tables.angles import is_coordinate, is_marked_angle, split_pair
from mtsp.io.read.tables.grid import Row, find_column
from mtsp.io.read.tables.numbers import is_number, tidy
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary
from mtsp.support.words import listed

_KINDS = {"degrees": (words.LATITUDE, words.LONGITUDE), "plane": (words.X, words.Y)}
FLAGS = {"degrees": ("lat_column", "lon_column"), "plane": ("x_column", "y_column")}


class Axes(NamedTuple):
    columns: tuple[int, ...]
    """Latitude and longitude, or x, y and perhaps z; or one column that holds both."""
    kind: str
    """degrees, plane, or empty where only the values can tell."""
    given: bool = False


class NoPlacesError(InputError):
    """Nothing in the table looks like coordinates or distances."""


def has_axes(titles: Sequence[str]) -> bool:
    return any(all(_titled(titles, axis, kind) for axis in _KINDS[kind]) for kind in _KINDS)


def _titled(titles: Sequence[str], axis: Vocabulary, kind: str) -> dict[int, int]:
    """How well each column's title fits, of those that fit this axis and not the other."""
    (other,) = set(_KINDS[kind]) - {axis}
    scores = {column: axis.score(title) for column, title in enumerate(titles[:200]) if len(title) < 60}
    return {column: score for column, score in scores.items() if score and not other.score(titles[column])}


def mostly(test: Callable[[str], object], rows: Sequence[Row], column: int) -> bool:
    cells = [cell for row in rows[:30] if (cell := row.cell(column))]
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def is_running(cells: Sequence[str]) -> bool:
    """Whole numbers that go up by one."""
    whole = all(cell.isdecimal() and len(cell) < 19 for cell in cells)
    return whole and len(cells) > 1 and all(int(b) - int(a) == 1 for a, b in pairwise(cells))


def find_axes(
    header: Sequence[str], titles: Sequence[str], rows: Sequence[Row], options: ReadOptions
) -> Axes:
    """`header` is the file's own row, perhaps empty; `titles` name every column."""
    for kind, flags in FLAGS.items():
        wanted = [getattr(options, flag) for flag in flags]
        if any(wanted):
            columns = [
                find_column(name, titles) if name else _only(_titled(header, axis, kind), flag)
                for name, axis, flag in zip(wanted, _KINDS[kind], flags, strict=True)
            ]
            return Axes(tuple(dict.fromkeys(columns)), kind, given=True)
    by_title = [axes for kind in _KINDS if (axes := _by_title(header, titles, rows, kind))]
    if by_title:
        # Breite and Länge beside x and y are a parcel's size.
        return min(by_title, key=lambda axes: _KINDS[axes.kind][0].score(header[axes.columns[0]]) % 2)
    return _by_values(header, titles, rows)


def _only(scores: dict[int, int], flag: str) -> int:
    if not scores:
        raise InputError(
            "Only one coordinate's column was named.", remedy("name the other too", **{flag: ...})
        )
    return max(scores, key=scores.__getitem__)


def _by_title(header: Sequence[str], titles: Sequence[str], rows: Sequence[Row], kind: str) -> Axes | None:
    best = []
    for axis in _KINDS[kind]:
        scores = _titled(header, axis, kind)
        scores = {k: score for k, score in scores.items() if mostly(is_coordinate, rows, k)} or {
            k: score for k, score in scores.items() if score > 1
        }
        scores = {k: score for k, score in scores.items() if not words.DEPOT.score(header[k])} or scores
        best.append([column for column in scores if scores[column] == max(scores.values())])
    if not all(best):
        return None
    if max(map(len, best)) > 1:
        pairs = (
            zip(*best, strict=True)
            if len(best[0]) == len(best[1])
            else ((a, b) for a in best[0] for b in best[1])
        )
        raise AmbiguousError(
            "Several columns hold coordinates.",
            {f"{titles[a]} and {titles[b]}": answer(kind, titles[a], titles[b]) for a, b in pairs},
        )
    columns = [best[0][0], best[1][0]]
    heights = [k for k, title in enumerate(header) if title in words.Z and mostly(is_number, rows, k)]
    if kind == "plane" and heights:
        columns.append(heights[0])
    return Axes(tuple(columns), kind)


def answer(kind: str, first: str, second: str) -> dict[str, str]:
    return dict(zip(FLAGS[kind], (first, second), strict=True))


def _by_values(header: Sequence[str], titles: Sequence[str], rows: Sequence[Row]) -> Axes:
    columns = range(min(len(titles), 200))
    paired = [
        k
        for k in columns
        if mostly(split_pair, rows, k)
        and (
            words.POSITION.score(titles[k])
            or mostly(lambda cell: cell.count(".") + cell.count("°") > 1, rows, k)
            or len(titles) == 1
        )
    ]
    paired = [k for k in paired if not mostly(lambda cell: cell.startswith("http"), rows, k)] or paired
    if len(paired) > 1:
        raise AmbiguousError(
            "Several columns hold coordinates.",
            {titles[k]: answer("degrees", titles[k], titles[k]) for k in paired},
        )
    if paired:
        return Axes((paired[0],), "")
    angles = [k for k in columns if mostly(is_marked_angle, rows, k)]
    if len(angles) == 2:
        return Axes(tuple(angles), "")
    numeric = [k for k in columns if mostly(is_coordinate, rows, k)]
    if numeric and _is_id(rows, numeric, len(titles)):
        numeric = numeric[1:]
    fractional = [k for k in numeric if mostly(lambda cell: {".", ","} & set(tidy(cell)), rows, k)]
    above = [header[k] for k in numeric if k < len(header)]
    untitled = all(words.GENERIC_TITLE.fullmatch(title) or title.isdecimal() for title in above)
    known = (words.ID, words.LENGTH, words.ORIGIN, words.DESTINATION, *_KINDS["plane"], *_KINDS["degrees"])
    nothing_else = len(titles) == 2 and not any(kind.score(title) for kind in known for title in above)
    if (untitled or nothing_else) and 2 in (len(numeric), len(fractional)):
        return Axes(tuple(numeric if len(numeric) == 2 else fractional), "")
    choices = numeric if untitled else fractional
    if len(choices) >= 2:
        pairs = sorted(combinations(choices[:4], 2), key=lambda pair: pair[1] - pair[0])
        answers = {
            f"{titles[a]}, {titles[b]} as {label}": answer(kind, *(str(k + 1) for k in (a, b)))
            for a, b in pairs
            for kind, label in (("degrees", "latitude, longitude"), ("plane", "x, y"))
            if kind == "plane" or a in fractional
        }
        raise AmbiguousError("No titles say which columns hold the coordinates.", answers)
    raise NoPlacesError(
        f"No coordinates were found in {listed(header or rows[0].cells, 8)}. Each stop needs coordinates "
        "(latitude and longitude, or x and y) or an address, or else give a matrix of distances.",
        remedy("name the columns of degrees", lat_column=..., lon_column=...),
        remedy("those of a plane", x_column=..., y_column=...),
        remedy("those of an address", address_column=..., roads=...),
        *(
            [remedy("how the text is split", separator=..., encoding=...)]
            if len(titles) == 1 or not "".join(header).isascii()
            else []
        ),
    )


def _is_id(rows: Sequence[Row], numeric: list[int], width: int) -> bool:
    """Of two bare columns, the first is x even if it counts up."""
    cells = [row.cell(numeric[0]) for row in rows if row.width > 1]
    if len(numeric) == 2:
        return width > 2 and len(cells) > 3 and is_running(cells)
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return False
    ids = [int(cell) for cell in cells]
    return is_running([str(k) for k in sorted(ids)]) or (
        len(ids) > 7 and ids == sorted(set(ids)) and ids[0] > 99
    )
