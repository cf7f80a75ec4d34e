"""Rows that a workbook hides or filters out. Calamine reads them like any others, and does not tell."""

import io
import zipfile
from xml.etree import ElementTree
from xml.parsers import expat

from mtsp.io.read.tables.grid import Grid


def hidden_rows(data: bytes, sheet: str, last: int) -> list[int]:
    """Their numbers up to `last`, in xlsx and ods. Of xls and xlsb nothing is known."""
    if not data.startswith(b"PK"):
        return []
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _hidden_in(archive.read("content.xml"), sheet, last)
        if "xl/workbook.xml" in archive.namelist():
            return _hidden_in(archive.read(_part_of(sheet, archive)), sheet, last)
    return []


def _part_of(sheet: str, archive: zipfile.ZipFile) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    entry = next(one for one in book.iterfind(".//{*}sheet") if one.get("name") == sheet)
    own = next(value for key, value in entry.items() if key.endswith("}id"))
    return "xl/" + next(link.attrib["Target"] for link in links if link.get("Id") == own).removeprefix("/xl/")


def _hidden_in(xml: bytes, sheet: str, last: int) -> list[int]:
    """An xlsx has a part for each sheet. An ods has one for all, and writes equal rows once."""
    hidden: list[int] = []
    number, current = 0, sheet

    def element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal number, current
        if tag == "row" or tag.endswith(":row"):
            number = int(attributes.get("r", number + 1))
            if attributes.get("hidden") in ("1", "true"):
                hidden.append(number)
        elif tag == "table:table":
            number, current = 0, attributes.get("table:name", "")
        elif tag == "table:table-row" and current == sheet:
            first, number = number + 1, number + int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility") in ("collapse", "filter"):
                hidden.extend(range(first, min(number, last) + 1))

    if b"hidden" in xml or b"table:visibility" in xml:  # Most sheets need no parsing.
        parser = expat.ParserCreate()
        parser.StartElementHandler = element
        parser.Parse(xml, True)
    return hidden


def filled_hidden_rows(grid: Grid) -> list[int]:
    """The numbers of the hidden rows that hold something."""
    hidden = set(grid.hidden)
    return [row.number for row in grid.rows() if row.number in hidden] if hidden else []
