"""Gives the rows of a table the coordinates of their addresses."""

import csv
import io
from typing import TYPE_CHECKING, NamedTuple

from mtsp.io.read.options import AmbiguousError, ReadOptions
from mtsp.io.read.tables import words
from mtsp.io.read.tables.addresses import address_columns, address_text, looks_like_an_address
from mtsp.io.read.tables.axes import Axes, NoPlacesError, find_axes, has_axes, mostly
from mtsp.io.read.tables.delimited import as_csv_text
from mtsp.io.read.tables.grid import Grid, Native, Row, find_column, unique_titles
from mtsp.io.read.tables.layout import is_comment
from mtsp.support.errors import InputError
from mtsp.support.limits import check_places
from mtsp.support.messages import remedy
from mtsp.support.progress import report
from mtsp.support.words import counted, listed, quoted

if TYPE_CHECKING:
    from mtsp.io.roads.finding import Finding

_MOST_LISTED = 20
_GIVE_A_MAP = remedy("give a map to look them up in", roads=...)


class Sought(NamedTuple):
    row: int
    where: str
    address: str
    finding: "Finding"


class Lookup(NamedTuple):
    """The table, with latitudes and longitudes."""

    titles: list[str]
    rows: list[Row]
    axes: Axes
    columns: list[int]
    """Of the address."""
    sought: list[Sought]

    @property
    def doubts(self) -> list[Sought]:
        return [one for one in self.sought if not one.finding.is_sure]

    def address(self, row: Row) -> str:
        return address_text([self.titles[k] for k in self.columns], [row.cell(k) for k in self.columns])

    def notes(self) -> list[str]:
        said = [one for one in self.sought if one.finding.is_sure and one.finding.remark]
        notes = [f"{one.where}: {quoted(one.address)} was taken as {one.finding.outcome()}." for one in said]
        more = f"Likewise not exact: {', '.join(one.where for one in said[_MOST_LISTED:])}."
        return [*notes[:_MOST_LISTED], more] if len(said) > _MOST_LISTED else notes

    def as_csv(self) -> bytes:
        """To be read next time, with a column for what is not exact."""
        remarks = {one.row: one.finding.outcome() for one in self.sought}
        last = unique_titles(["address lookup"], self.titles) if any(remarks.values()) else []
        named = any(words.NAME.score(title) for k, title in enumerate(self.titles) if k not in self.columns)
        first, width, text = [] if named else ["name"], len(self.titles), io.StringIO()
        rows = (
            ([self.address(row)] if first else [])
            + [*map(row.cell, range(width))]
            + ([remarks.get(row.number, "")] if last else [])
            for row in self.rows
        )
        csv.writer(text).writerows(map(as_csv_text, row) for row in ([*first, *self.titles, *last], *rows))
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
        if not columns or (isinstance(error, AmbiguousError) and (has_axes(header) or not options.roads)):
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
    table = Lookup(titles, rows, axes, columns, [])
    lacking = [
        row
        for row in rows
        if not any(map(row.cell, axes.columns)) and table.address(row) and not _is_remark(row, header)
    ]
    return _look_up(grid, table, lacking, options) if lacking or is_bare else axes


def _columns(header: list[str], titles: list[str], sample: list[Row], options: ReadOptions) -> list[int]:
    if wanted := options.address_column:
        return [find_column(name, titles) for name in ([wanted] if wanted in titles else wanted.split(","))]
    if header or not options.roads:
        return address_columns(header)
    first = next((k for k in range(len(titles)) if mostly(looks_like_an_address, sample, k)), len(titles))
    return list(range(first, len(titles)))


def _is_remark(row: Row, header: list[str]) -> bool:
    return (
        is_comment(row) or row.filled[0] in words.TOTAL or row.filled == [title for title in header if title]
    )


def _look_up(grid: Grid, table: Lookup, lacking: list[Row], options: ReadOptions) -> Lookup:
    from mtsp.io.roads.finding import Candidate, Finding
    from mtsp.io.roads.gazetteer import gazetteer_of
    from mtsp.io.roads.sources import MapFile, open_roads

    check_places(len(lacking), "With roads, the file", matrix=True)
    source = open_roads(options.roads or "", options.profile or "car")
    if not isinstance(source, MapFile):
        raise InputError(
            "A server of routes knows no addresses. Find them with `mtsp locate` first.", _GIVE_A_MAP
        )
    gazetteer, positions = gazetteer_of(source.path), {}
    picked = {text: Finding((Candidate(text, *point),), True) for text, *point in options.located or ()}
    for count, row in enumerate(lacking, 1):
        finding = picked.get(address := table.address(row)) or gazetteer.find(address)
        table.sought.append(Sought(row.number, grid.where(row), address, finding))
        if finding.is_sure:
            positions[row.number] = dict(zip(table.axes.columns, finding.candidates[0].point, strict=True))
        if count % 200 == 0:
            report("Looking up the addresses", count / len(lacking))

    def filled(row: Row) -> Row:
        found = {k: Native(f"{angle:.7f}") for k, angle in positions.get(row.number, {}).items()}
        return (
            Row(row.number, [found.get(k, row.cell(k)) for k in range(len(table.titles))]) if found else row
        )

    table = table._replace(rows=list(map(filled, table.rows)))
    if doubts := table.doubts:
        lines = [
            f"{one.where}: {quoted(one.address)} {one.finding.outcome()}." for one in doubts[:_MOST_LISTED]
        ]
        if len(doubts) > _MOST_LISTED:
            lines.append(f"And {len(doubts) - _MOST_LISTED:,} more.")
        opening = f"{counted(len(doubts), 'address', 'addresses')} could not be placed in {source.name}."
        error = UnlocatedError(
            "\n".join([f"{opening} Correct each, or fill in its latitude and longitude.", *lines])
        )
        error.lookup = table
        raise error
    return table
