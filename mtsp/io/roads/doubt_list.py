"""The doubtful addresses as a CSV file, in which the user answers them."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from mtsp.io.read.options import File
from mtsp.io.read.tables.delimited import as_csv_text, split_text
from mtsp.io.read.tables.grid import Grid
from mtsp.io.read.text import decode
from mtsp.io.roads.corrections import BY_HAND, Correction, Sought, key_of, place_text
from mtsp.io.roads.finding import Candidate, Finding
from mtsp.model.roads import OSM_CREDIT
from mtsp.support.errors import InputError
from mtsp.support.words import quoted

HOW_TO_ANSWER = "a candidate's number, a latitude and a longitude, the address retyped, or skip"
_SKIP, _MOST_CANDIDATES = "skip", 5
_CANDIDATES = [f"candidate {number}" for number in range(1, _MOST_CANDIDATES + 1)]
_TITLES = ("address", "answer", "stop", "doubt", *_CANDIDATES, "map", "map data")
_PLACE = re.compile(r"(?:(.+) at )?'?(-?\d{1,2}[.,]\d+)[,; ]+(-?\d{1,3}[.,]\d+)")


class Entry(NamedTuple):
    cells: dict[str, str]
    """By title."""
    where: str = ""

    @property
    def key(self) -> tuple[str, str]:
        return self.cells.get("map", ""), key_of(self.cells["address"])

    def answer(self, find: Callable[[str], Finding]) -> Correction | Finding | None:
        """A finding is that of a retyped address which is still in doubt."""
        address, answer = self.cells["address"], self.cells["answer"]
        if not answer:
            return None
        if answer.casefold() == _SKIP:
            return Correction(address)
        if answer.isdecimal():
            if not (place := _place_in(self.cells.get(f"candidate {answer}", ""))):
                raise InputError(
                    f"{self.where}: there is no candidate {quoted(answer)}. Give {HOW_TO_ANSWER}."
                )
            return Correction.to(address, place)
        if place := _place_in(answer):
            if abs(place.latitude) > 90 or abs(place.longitude) > 180:
                raise InputError(f"{self.where}: {quoted(answer)} is no latitude and longitude.")
            return Correction.to(address, place)
        if (finding := find(answer)).is_sure:
            return Correction.to(address, finding.candidates[0])
        return finding._replace(
            candidates=finding.candidates or find(address).candidates,
            remark=f"was retyped as {quoted(answer)}, which {finding.remark}",
        )


def entries_in(file: File) -> dict[tuple[str, str], Entry]:
    """By their maps and their addresses' keys. A spreadsheet may have saved it with its own separator."""
    try:
        grid: Grid = split_text(decode(file.data, None).content, None)
        rows = list(grid.rows())
    except InputError as error:
        raise error.after(f"In {file.name}: ") from error
    titles = [title.casefold() for title in rows[0].cells] if rows else []
    if not {"address", "answer"} <= set(titles):
        raise InputError(f"{file.name} is no list of corrections: it needs the columns address and answer.")
    entries: dict[tuple[str, str], Entry] = {}
    for row in rows[1:]:
        entry = Entry(
            {title: row.cell(k) for k, title in enumerate(titles)}, f"{file.name}, line {row.number}"
        )
        if row.width > len(titles):
            raise InputError(
                f"{entry.where} has more cells than titles. Put an answer with a comma in quotes."
            )
        before = entries.get(entry.key)
        if before and before.cells["answer"] and entry.cells["answer"] not in ("", before.cells["answer"]):
            raise InputError(f"{entry.where}: {quoted(entry.cells['address'])} has another answer above.")
        if not (before and before.cells["answer"]):
            entries[entry.key] = entry
    return entries


def as_list(sought: Iterable[Sought], map_name: str, old: File | None = None) -> bytes:
    """What the `old` list has stays, with the user's own columns, unless it is in doubt again."""
    rows = {key: entry.cells for key, entry in entries_in(old).items()} if old else {}
    for one in sought:
        key = key_of(one.address)
        before = rows.get((map_name, key)) or rows.get(("", key))
        if before and not one.is_open:
            continue
        offers = dict(zip(_CANDIDATES, map(place_text, one.finding.candidates), strict=False))
        cells = dict.fromkeys(_CANDIDATES, "") | offers
        cells |= {"address": one.address, "answer": _answer_of(one), "stop": one.name, "map": map_name}
        rows.pop(("", key), None)
        rows[map_name, key] = (before or {}) | cells | {"doubt": one.finding.remark, "map data": OSM_CREDIT}
    titles = list(dict.fromkeys([*_TITLES, *(title for cells in rows.values() for title in cells)]))
    table = [titles, *([cells.get(title, "") for title in titles] for cells in rows.values())]
    csv.writer(text := io.StringIO()).writerows(map(as_csv_text, row) for row in table)
    return text.getvalue().encode("utf-8-sig")


def _answer_of(one: Sought) -> str:
    return "" if one.correction is None else place_text(one.place) if one.place else _SKIP


def _place_in(text: str) -> Candidate | None:
    if not (found := _PLACE.fullmatch(text.strip("() "))):
        return None
    latitude, longitude = (float(found[k].replace(",", ".")) for k in (2, 3))
    return Candidate(found[1] or BY_HAND, latitude, longitude)
