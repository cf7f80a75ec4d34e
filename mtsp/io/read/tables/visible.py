"""Rows that a workbook hides, or that are marked as a comment, may or may not be meant."""

from collections.abc import Collection
from dataclasses import replace

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.tables.grid import Grid
from mtsp.io.read.tables.hidden import filled_hidden_rows


def visible(grid: Grid, options: ReadOptions) -> Grid:
    """Without the hidden rows that the user does not want."""
    if not (hidden := filled_hidden_rows(grid)):
        return grid
    numbers = ", ".join(map(str, hidden[:5])) + (" and more" if len(hidden) > 5 else "")
    skipped = set(unwanted(hidden, f"Some rows are hidden or filtered out: {numbers}.", options))
    return replace(
        grid, source=lambda: (row for row in grid.source() if row.number not in skipped), hidden=()
    )


def unwanted(rows: Collection[int], doubt: str, options: ReadOptions) -> Collection[int]:
    if rows and options.hidden_rows is None:
        raise AmbiguousError(
            f"{doubt} Do they count?",
            {"leave them out": {"hidden_rows": "skip"}, "read them too": {"hidden_rows": "read"}},
        )
    return rows if options.hidden_rows == "skip" else ()
