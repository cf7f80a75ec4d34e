"""Gives the rows of a table the coordinates of their addresses."""

import csv
import io
from collections.abc import Collection, Mapping
from typing import NamedTuple

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.rules.day_titles import window_part
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import Axes, NoPlacesError, find_axes, has_axes, mostly
from mtsp.io.read.tables.delimited import as_csv_text
from mtsp.io.read.tables.grid import Grid, Native, Row, find_column, unique_titles
from mtsp.io.read.tables.layout import is_comment
from mtsp.io.read.tables.remarks import is_remark
from mtsp.io.roads.corrections import Correction, Sought, by_key, is_stand_in, key_of, stand_in
from mtsp.io.roads.doubt_list import entries_in
from mtsp.io.roads.finding import Finding
from mtsp.model.addresses import FOUND_AS, address_columns, address_text, looks_like_an_address
from mtsp.model.roads import OSM_CREDIT
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.messages import Remedy, remedy
from mtsp.support.progress import report
from mtsp.support.words import counted, listed

SAVED_REMARKS = _DOUBT, _CREDIT = "address lookup", "map data"
"""The titles of what a saved table says about its lookup. They are not the user's columns."""
_MOST_LISTED = 20
_GIVE_A_MAP = remedy("give a map to look them up in", roads=...)


class Lookup(NamedTuple):
    """The table, with latitudes and longitudes."""

    titles: list[str]
    rows: list[Row]
    axes: Axes
    columns: list[int]
    """Of the address."""
    sought: list[Sought]
    map_name: str = ""

    @property
    def doubts(self) -> list[Sought]:
        return [one for one in self.sought if one.is_open]

    @property
    def each_once(self) -> dict[str, Sought]:
        """By the addresses' keys: a row that is in doubt, or else the first."""
        each: dict[str, Sought] = {}
        for one in self.sought:
            if (key := key_of(one.address)) not in each or (one.is_open and not each[key].is_open):
                each[key] = one
        return each

    @property
    def questioned(self) -> list[Sought]:
        """The addresses that the user has corrected, or has to."""
        return [one for one in self.each_once.values() if one.correction or one.is_open]

    @property
    def corrections(self) -> tuple[Correction, ...]:
        return tuple(one.correction for one in self.questioned if one.correction)

    def address(self, row: Row) -> str:
        return address_text([self.titles[k] for k in self.columns], [row.cell(k) for k in self.columns])

    def settled(self, names: Mapping[int, str], depots: Collection[int]) -> "Lookup":
        """With its stops' names, or else a question. `names` and `depots` go by the rows' numbers."""
        is_alone = len(names.keys() - {one.row for one in self.sought if one.is_skipped}) < 2

        def checked(one: Sought) -> Sought:
            one = one._replace(name=names.get(one.row, ""), is_depot=one.row in depots)
            if one.is_skipped and one.is_depot:
                return one.doubted("is the depot, which cannot be skipped")
            return (
                one.doubted("cannot be skipped, as no stop would be left")
                if one.is_skipped and is_alone
                else one
            )

        lookup = self._replace(sought=list(map(checked, self.sought)))
        lookup.refuse_doubts()
        return lookup

    def refuse_doubts(self, *more: Remedy) -> None:
        if not (doubts := self.doubts):
            return
        lines = [f"{one.where}: {one.subject} {one.doubt()}." for one in doubts[:_MOST_LISTED]]
        if len(doubts) > _MOST_LISTED:
            lines.append(f"And {len(doubts) - _MOST_LISTED:,} more.")
        opening = f"{counted(len(doubts), 'address', 'addresses')} could not be placed in {self.map_name}."
        error = UnlocatedError(
            "\n".join([opening, *lines, "No stop is placed on a guess."]),
            remedy("correct each in the table, or fill in its latitude and longitude"),
            remedy("answer the list that `mtsp locate` writes", corrections=...),
            *more,
        )
        error.lookup = self
        raise error

    def as_csv(self) -> bytes:
        """To be read next time, with a column for what is not placed."""
        remarks = {
            one.row: "skipped" if one.is_skipped else one.doubt() for one in self.sought if not one.place
        }
        own = [k for k, title in enumerate(self.titles) if title not in SAVED_REMARKS]
        named = any(words.NAME.score(title) for k, title in enumerate(self.titles) if k not in self.columns)
        columns = {} if named else {"name": list(map(self.address, self.rows))}
        columns |= {self.titles[k]: [row.cell(k) for row in self.rows] for k in own}
        columns |= {_DOUBT: [remarks.get(row.number, "") for row in self.rows]} if remarks else {}
        columns[_CREDIT] = [OSM_CREDIT, *[""] * (len(self.rows) - 1)]
        table = (list(columns), *zip(*columns.values(), strict=True))
        csv.writer(text := io.StringIO()).writerows(map(as_csv_text, row) for row in table)
        return text.getvalue().encode("utf-8-sig")


class UnlocatedError(InputError):
    """Some addresses wait for the user."""

    lookup: Lookup


class MapNeededError(NoPlacesError):
    """The table has addresses and no coordinates."""


def axes_or_lookup(
    grid: Grid, header: list[str], titles: list[str], rows: list[Row], options: ReadOptions
) -> Axes | Lookup:
    """Coordinates come first, and addresses stand in where they are missing."""
    sample = [row for row in rows[:200] if not is_comment(row)] or rows
    columns, axes = _columns(header, titles, sample, options), None
    try:
        axes = find_axes(header, titles, sample, options)
    except (NoPlacesError, AmbiguousError) as error:
        is_of_a_day = options.roads or any(window_part(title)[1] for title in header)
        if not columns or (isinstance(error, AmbiguousError) and (has_axes(header) or not is_of_a_day)):
            raise
        if options.roads is None:
            names = listed(titles[k] for k in columns)
            raise MapNeededError(
                f"The table has addresses, in {names}, but no coordinates.", _GIVE_A_MAP
            ) from None
    if axes and not (columns and options.roads and axes.kind == "degrees" and len(axes.columns) == 2):
        return axes
    if is_bare := axes is None:
        axes = Axes((len(titles), len(titles) + 1), "degrees")
        titles = titles + unique_titles(["latitude", "longitude"], titles)
    assert axes is not None
    table = Lookup(titles if FOUND_AS in titles else [*titles, FOUND_AS], rows, axes, columns, [])
    # A server knows no addresses, so with one a row that has none only lacks its coordinates.
    can_be_placed = is_bare or "://" not in (options.roads or "")
    lacking = [
        row
        for k, row in enumerate(rows)
        if not any(map(row.cell, axes.columns))
        if (
            not _is_plainly_a_remark(row, header)
            if table.address(row)
            else can_be_placed and not is_remark(rows, k, axes, header)
        )
    ]
    return _look_up(grid, table, lacking, options) if lacking or is_bare else axes


def _columns(header: list[str], titles: list[str], sample: list[Row], options: ReadOptions) -> list[int]:
    if wanted := options.address_column:
        return [find_column(name, titles) for name in ([wanted] if wanted in titles else wanted.split(","))]
    if header or not options.roads:
        return address_columns(header)
    first = next((k for k in range(len(titles)) if mostly(looks_like_an_address, sample, k)), len(titles))
    return list(range(first, len(titles)))


def _is_plainly_a_remark(row: Row, header: list[str]) -> bool:
    """An address that stands alone in its row looks like a footnote."""
    return (
        is_comment(row) or row.filled[0] in words.TOTAL or row.filled == [title for title in header if title]
    )


def _look_up(grid: Grid, table: Lookup, lacking: list[Row], options: ReadOptions) -> Lookup:
    from mtsp.io.roads.gazetteer import gazetteer_of
    from mtsp.io.roads.sources import MapFile, open_roads

    check_places(len(lacking), "With roads, the file", matrix=True)
    source = open_roads(options.roads or "", options.profile or "car")
    if not isinstance(source, MapFile):
        raise InputError(
            "A server of routes knows no addresses. Find them with `mtsp locate` first.", _GIVE_A_MAP
        )
    gazetteer, sought = gazetteer_of(source.path), dict[int, Sought]()

    def find(address: str) -> Finding:
        return Finding((), remark="has no address") if is_stand_in(address) else gazetteer.find(address)

    picked, entries = (
        by_key(options.located or ()),
        entries_in(options.corrections) if options.corrections else {},
    )
    for count, row in enumerate(lacking, 1):
        key = key_of(address := table.address(row) or stand_in(row.number, row.filled))
        entry = entries.get((source.map_name, key)) or entries.get(("", key))
        answer = picked.get(key) or (entry.answer(find) if entry else None)
        finding, correction = (answer, None) if isinstance(answer, Finding) else (find(address), answer)
        one = Sought(row.number, grid.where(row), address, finding, correction)
        is_outside = correction and one.place and not source.covers(one.place.point)
        sought[row.number] = one.doubted("was placed outside this map") if is_outside else one
        if count % 200 == 0:
            report("Looking up the addresses", count / len(lacking))

    def filled(row: Row) -> Row:
        if row.number not in sought:
            return row
        place = sought[row.number].place
        found = {table.titles.index(FOUND_AS): place.label if place else ""}
        if place:
            found.update(
                zip(table.axes.columns, (Native(f"{angle:.7f}") for angle in place.point), strict=True)
            )
        return Row(row.number, [found.get(k, row.cell(k)) for k in range(len(table.titles))])

    return table._replace(
        rows=list(map(filled, table.rows)), sought=list(sought.values()), map_name=source.map_name
    )
