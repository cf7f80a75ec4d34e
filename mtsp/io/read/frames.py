"""A DataFrame as a grid, which is then read like a file's."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from mtsp.io.read.options import File
from mtsp.io.read.tables.grid import Grid, Native, Row, as_text
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_COLUMNS, MOST_PAIR_ROWS
from mtsp.support.words import quoted

if TYPE_CHECKING:
    import pandas as pd

_NAME = "DataFrame"
# What pandas calls a column whose title in the file was empty.
_UNTITLED = re.compile(r"Unnamed: \d+(_level_\d+)?")


class FrameFile(File):
    """Stands in for a file, with its table in place of bytes."""

    grid: Grid


@dataclass(frozen=True)
class _FrameGrid(Grid):
    index: Sequence[object] = ()
    first: int = 1

    def where(self, row: Row, name: str = "") -> str:
        if row.number < self.first:
            return "The row of titles"
        return f"Index {as_text(_plain(self.index[row.number - self.first]))}" + (
            f" ({quoted(name)})" if name else ""
        )


def frame_file(frame: object) -> FrameFile:
    import pandas as pd  # Reading a file should not wait for it.

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Give a path, a name or a pandas DataFrame, not this {type(frame).__name__}.")
    if len(frame) > MOST_PAIR_ROWS or frame.shape[1] > MOST_COLUMNS:
        raise InputError(
            f"The DataFrame has {len(frame):,} rows and {frame.shape[1]:,} columns; "
            f"the limits are {MOST_PAIR_ROWS:,} and {MOST_COLUMNS:,}."
        )
    titles, levels = _titles(frame.columns), _meaningful_levels(frame)
    is_titled = bool(levels) or titles != _counting(len(titles))
    corner = [_title(level.name) for level in levels]
    if len(levels) == 1 and corner[0] and _title(frame.columns.name):  # A pivot table.
        corner = [f"{corner[0]} \\ {_title(frame.columns.name)}"]
    if levels and titles == _counting(len(titles)) and set(_texts(levels[0])) != set(titles):
        is_titled = False
    columns, first = [*levels, *(cells for _, cells in frame.items())], 1 + is_titled

    def rows() -> Iterator[Row]:
        if is_titled:
            yield Row(1, [*corner, *titles])
        for number, cells in enumerate(zip(*map(_texts, columns), strict=True), first):
            yield Row(number, list(cells))

    file = FrameFile(b"", _NAME)
    file.grid = _FrameGrid(rows, length=len(frame) + is_titled, index=frame.index, first=first)
    return file


def _meaningful_levels(frame: pd.DataFrame) -> list[pd.Index]:
    """Of the index. Sorting and filtering leave numbers in it, which count only as a matrix's labels."""
    index, titles = frame.index, _titles(frame.columns)
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu":
        labels, counting = list(_texts(index[:MOST_COLUMNS])), _counting(len(titles))
        if titles == counting:
            return [index] if labels != titles and set(labels) == set(titles) else []
        is_labelled = set(labels) <= set(titles) or (
            labels != _counting(len(labels)) and {*labels} & {*titles}
        )
        return [index] if is_labelled else []
    levels = map(index.get_level_values, range(index.nlevels))
    return [
        level
        for level in levels
        if not (level.name is None and level.dtype.kind in "iu")
        and not (level.name is not None and _title(level.name) in titles)
    ]


def _titles(columns: pd.Index) -> list[str]:
    """Titles of several levels are joined, but for a level that is the same above all."""
    levels = [list(map(_title, columns.get_level_values(k))) for k in range(columns.nlevels)]
    telling = [level for level in levels if len(set(level)) > 1] or levels[-1:]
    return [" ".join(filter(None, parts)) for parts in zip(*telling, strict=True)]


def _title(label: object) -> str:
    text = as_text(_plain(label))
    return "" if _UNTITLED.fullmatch(text) or label != label else text


def _counting(size: int) -> list[str]:
    return list(map(str, range(size)))


def _texts(cells: pd.Series | pd.Index) -> Iterator[str]:
    # Python's own values are much quicker to go through, but would give a float32 digits that it never had.
    values = cells.array if cells.dtype.kind == "f" and cells.dtype.itemsize < 8 else cells.tolist()
    for cell, is_missing in zip(values, cells.isna().tolist(), strict=True):
        yield "" if is_missing else as_text(cell if type(cell) in (str, float, int) else _plain(cell))


def _plain(cell: object) -> object:
    """As a workbook or JSON would give it."""
    if isinstance(cell, np.floating):
        return float(str(cell))
    if isinstance(cell, Decimal):
        return Native(format(cell, "f"))
    if isinstance(cell, tuple | list | set | np.ndarray):
        mark = "; " if any(isinstance(part, tuple | list | np.ndarray) for part in cell) else ", "
        texts = (as_text(_plain(part)) for part in cell)
        return mark.join(f"[{text}]" if mark == "; " else text for text in texts)
    if isinstance(cell, dict):
        return str(cell)
    return cell.item() if isinstance(cell, np.generic) else cell
