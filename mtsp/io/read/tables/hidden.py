"""Rows that a workbook hides or filters out. Calamine reads them like any others."""

import io
import re
import zipfile
from xml.etree import ElementTree

from mtsp.io.read.tables.grid import Grid
from mtsp.support.words import listed

_XLSX_ROW = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d{1,9})"')
_ODS_ROW = re.compile(rb'<table:table-row [^>]*table:visibility="(?:collapse|filter)"')
UNKNOWN_ROW = 0


def hidden_rows(data: bytes, sheet: str) -> list[int]:
    """Of xlsx by their numbers. Of ods only whether there are any, in any sheet; of xls nothing."""
    if not data.startswith(b"PK"):
        return []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = set(archive.namelist())
        if "content.xml" in parts:
            return [UNKNOWN_ROW] * bool(_ODS_ROW.search(archive.read("content.xml")))
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= parts:
            return []
        book, links = (
            ElementTree.fromstring(archive.read(f"xl/{part}"))
            for part in ("workbook.xml", "_rels/workbook.xml.rels")
        )
        own = {
            value
            for one in book.iterfind(".//{*}sheet")
            if one.get("name") == sheet
            for key, value in one.items()
            if key.endswith("}id")
        }
        paths = [
            "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links if link.get("Id") in own
        ]
        return [int(row) for path in paths if path in parts for row in _XLSX_ROW.findall(archive.read(path))]


def filled_hidden_rows(grid: Grid) -> list[int]:
    """The numbers of the hidden rows that hold something."""
    hidden = set(grid.hidden)
    return [row.number for row in grid.rows() if row.number in hidden] if hidden else []


def hidden_note(grid: Grid) -> list[str]:
    filled = filled_hidden_rows(grid)
    if not (filled or UNKNOWN_ROW in grid.hidden):
        return []
    which = f": {listed(filled)}" if filled else ""
    return [f"Hidden or filtered rows were read like the others{which}. Delete those that should not count."]
