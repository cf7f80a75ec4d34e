"""A workbook's sheets as grids: xlsx, xls, xlsb and ods."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mtsp.io.read.tables.grid import Grid, Row, as_text, find_column
from mtsp.io.read.tables.hidden import hidden_rows
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_CELLS

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>')
_CHUNK = 2**22


def read_sheets(data: bytes, only: str | None = None) -> dict[str, Grid]:
    """The visible sheets, or `only` one of them all."""
    with _opening():
        _check_extent(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if only is None:
            sheets = [sheet for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        else:
            sheets = [sheets[find_column(only, [sheet.name for sheet in sheets], "sheet")]]
        loaded = [book.get_sheet_by_name(sheet.name) for sheet in sheets]
        hidden = {
            sheet.name: tuple(hidden_rows(data, sheet.name, sheet.total_height + 1)) for sheet in loaded
        }
    if not loaded:
        raise InputError("The workbook has no visible sheet.")
    return {
        sheet.name: Grid(partial(_rows, sheet), None, sheet.height, hidden=hidden[sheet.name])
        for sheet in loaded
    }


@contextmanager
def _opening() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust is no Exception.
        raise InputError("The workbook is damaged, or locked by a password.") from error


def _rows(sheet: CalamineSheet) -> Iterator[Row]:
    if sheet.start is None:
        return
    rows, margin = enumerate(sheet.iter_rows(), 1), [""] * sheet.start[1]
    while True:
        with _opening():
            number, cells = next(rows, (0, []))
        if not number:
            return
        yield Row(number, margin + [as_text(cell) for cell in cells])


def _check_extent(data: bytes) -> None:
    """Calamine allocates the whole rectangle round a sheet's cells, however few they are."""
    if not data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    _check_sheet(sheet)


def _check_sheet(sheet: IO[bytes]) -> None:
    rows = columns = 0
    overlap = b""
    while chunk := sheet.read(_CHUNK):
        cells = _FILLED_CELL.findall(overlap + chunk)
        overlap = chunk[-200:]
        rows = max([rows, *map(int, {row for _, row in cells})])
        for letters in {letters for letters, _ in cells}:
            columns = max(columns, sum((letter - 64) * 26**k for k, letter in enumerate(letters[::-1])))
        if rows * columns > MOST_CELLS:
            raise InputError(
                f"A sheet reaches to row {rows:,} and column {columns:,}; the limit is {MOST_CELLS:,} cells. "
                "Delete what stands far outside the table."
            )
