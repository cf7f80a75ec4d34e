"""A look at a table before it is understood, so that the user can say what its columns are."""

from contextlib import suppress
from typing import NamedTuple

from mtsp.io.read.formats import TEXT_FORMATS
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.packing import is_workbook, unpack
from mtsp.io.read.sheets import candidate_sheets
from mtsp.io.read.tables.delimited import split_text
from mtsp.io.read.tables.grid import Grid, Row, unique_titles
from mtsp.io.read.tables.layout import find_layout
from mtsp.io.read.tables.reader import upright
from mtsp.io.read.tables.workbook import read_sheets
from mtsp.io.read.text import decode
from mtsp.support.errors import InputError

_MOST_ROWS, _MOST_COLUMNS = 8, 60


class Preview(NamedTuple):
    is_text: bool = True
    sheets: tuple[str, ...] = ()
    layout: str | None = None
    """None for a file that is no table."""
    titles: tuple[str, ...] = ()
    rows: tuple[Row, ...] = ()


def preview(file: File, options: ReadOptions) -> Preview:
    """As much as can be made out."""
    found = Preview()
    with suppress(InputError):
        data = unpack(file).data
        if is_workbook(data):
            sheets = read_sheets(data)
            found = Preview(is_text=False, sheets=tuple(sheets))
            name = options.sheet if options.sheet in sheets else candidate_sheets(sheets, options)[0]
            grid: Grid = sheets[name]
        else:
            text = decode(data, options.encoding).content
            if any(recognises(text) for recognises, _ in TEXT_FORMATS):
                return found
            found = found._replace(layout="stops")
            grid = split_text(text, options.separator)
        grid = upright(grid, options)
        rows = tuple(Row(row.number, row.cells[:_MOST_COLUMNS]) for row in grid.head[:_MOST_ROWS])
        found = found._replace(layout="stops", rows=rows)
        layout = find_layout(grid, options)
        width = max(row.width for row in rows)
        titles = unique_titles(
            [*layout.header, *[""] * width][: min(_MOST_COLUMNS, max(width, len(layout.header)))]
        )
        found = found._replace(layout=layout.kind, titles=tuple(titles))
    return found
