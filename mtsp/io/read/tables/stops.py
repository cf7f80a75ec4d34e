"""A table with a row for each stop."""

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from mtsp.io.read.edits import with_base
from mtsp.io.read.options import NO_COLUMN, RULE_COLUMNS, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import window_part
from mtsp.io.read.rules.pairs import names_links
from mtsp.io.read.rules.priorities import names_priorities
from mtsp.io.read.rules.skills import names_needs
from mtsp.io.read.rules.titles import salesman_fit, service_fit
from mtsp.io.read.tables import words
from mtsp.io.read.tables.angles import is_coordinate
from mtsp.io.read.tables.axes import Axes, NoPlacesError, has_axes, is_running, mostly
from mtsp.io.read.tables.coordinates import Coordinates, stray_notes
from mtsp.io.read.tables.grid import Grid, Row, find_column, unique_titles
from mtsp.io.read.tables.labels import find_depots, find_id, find_name
from mtsp.io.read.tables.layout import Layout, is_comment
from mtsp.io.read.tables.lookup import SAVED_REMARKS, Lookup, axes_or_lookup
from mtsp.io.read.tables.orders import merged_orders
from mtsp.io.read.tables.remarks import without_remarks
from mtsp.io.read.tables.shipments import split_shipments
from mtsp.io.read.tables.spread import join_angles
from mtsp.model.addresses import FOUND_AS, address_columns
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.limits import MOST_CELLS, MOST_ROWS, MOST_STOPS
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, unit_in
from mtsp.support.words import listed

_OF_SEVERAL = ("load_column", "pickup_column", "needs_column", "pair_column")
_SECOND_WORDS = Vocabulary("id no nr number name time date coord coordinate")


class Places(NamedTuple):
    """A table's rows, which may be too few for a problem."""

    names: list[str]
    is_named: bool
    points: Floats
    geographic: bool
    unit: str
    columns: dict[str, list[str]]
    ids: tuple[str, ...]
    depots: list[int]
    titles: list[str]
    facts: dict[str, str]
    notes: list[str]
    lookup: Lookup | None
    skipped: list[str]


def read_stops(grid: Grid, layout: Layout, options: ReadOptions) -> Reading:
    table = read_places(grid, layout, options)
    places = Problem.from_coordinates(
        table.points,
        geographic=table.geographic,
        names=table.names,
        columns=table.columns,
        depot=table.depots[0] if table.depots else 0,
        notes=table.notes,
        unit=table.unit,
        skipped=table.skipped,
    )
    reading = Reading(places, "table of stops", ids=table.ids, depots=tuple(table.depots), facts=table.facts)
    return _with_depot_columns(replace(reading, titles=tuple(table.titles), lookup=table.lookup), options)


def _with_depot_columns(reading: Reading, options: ReadOptions) -> Reading:
    """Columns such as `depot_lat` give each row the depot's place."""
    places, decimals = reading.places, options.decimal
    axes = (words.LATITUDE, words.LONGITUDE) if places.geographic else (words.X, words.Y)
    own = [title for title in places.columns if words.DEPOT.score(title) and any(places.columns[title])]
    titles = [next((title for title in own if axis.score(title)), "") for axis in axes]
    if not all(titles):
        return reading
    pairs = {pair for pair in zip(*map(places.columns.__getitem__, titles), strict=True) if all(pair)}
    if len(pairs) != 1 or any(map(options.ignores, titles)):
        return reading.without(dict.fromkeys(titles, "a base for each stop"))
    kind = Axes((0, 1), "degrees" if places.geographic else "plane", given=True)
    cells = [[cell] for cell in pairs.pop()]
    (point,) = Coordinates(kind, titles, cells, lambda _: "The depot", decimals, None).read().tolist()
    reading, depot = with_base(reading, "Depot", tuple(point))
    facts = reading.facts | {"The file's depot": f"in {listed(titles)}"}
    return replace(reading.vary(depot=depot), depots=(depot,), facts=facts)


def read_places(grid: Grid, layout: Layout, options: ReadOptions) -> Places:
    header, rows = join_angles(*_aligned(grid, layout.header, _body(grid, layout)))
    header, rows = split_shipments(header, rows, options)
    width = max(len(header), *(row.width for row in rows))
    if width * len(rows) > MOST_CELLS:
        raise InputError(
            f"The table has {len(rows):,} rows of {width:,} cells; the limit is {MOST_CELLS:,} cells."
        )
    titles = unique_titles(header + [""] * (width - len(header)))
    axes, lookup = axes_or_lookup(grid, header, titles, rows, options), None
    if isinstance(axes, Lookup):
        lookup, titles, rows, axes = axes, axes.titles, axes.rows, axes.axes
    listed_rows, notes = without_remarks(grid, rows, axes, header, options)
    rows = merged_orders(titles, listed_rows, axes.columns)
    columns = {title: [row.cell(k) for row in rows] for k, title in enumerate(titles)}
    untitled = [
        title
        for k, title in enumerate(titles)
        if k >= len(header) or words.GENERIC_TITLE.fullmatch(header[k])
    ]
    used = [titles[k] for k in axes.columns]
    others = {t: cells for t, cells in columns.items() if t not in used and (any(cells) or t not in untitled)}
    others = {title: cells for title, cells in others.items() if title not in SAVED_REMARKS}

    naming = {title: cells for title, cells in others.items() if not _is_for_rules(title, titles, options)}
    address = [titles[k] for k in lookup.columns] if lookup else []
    naming = {title: cells for title, cells in naming.items() if title not in (*address, FOUND_AS)}
    code = find_id(naming, untitled)
    name = (
        titles[find_column(options.name_column, titles)] if options.name_column else find_name(naming, code)
    )
    labels = columns[name] if name else [""] * len(rows)
    if lookup and not name:
        name, labels = ", ".join(address), list(map(lookup.address, rows))
    names = [
        label or (f"{grid.row_word} {rows[k].number}" if name else str(k)) for k, label in enumerate(labels)
    ]
    marks = titles[find_column(options.depot_column, titles)] if options.depot_column else None
    kept = {t: cells for t, cells in others.items() if t != name and not (t == code and t in untitled)}
    marking = {title: kept[title] for title in kept if title in naming and not options.ignores(title)}
    depots, reason = find_depots({marks: columns[marks]} if marks else marking, names, marks)
    merged, skipped = len(listed_rows) - len(rows), list[str]()
    if lookup:
        numbers = [row.number for row in rows]
        lookup = lookup.settled(dict(zip(numbers, labels, strict=True)), {numbers[k] for k in depots or [0]})
        gone = {one.row: one.title for one in lookup.sought if one.is_skipped}
        skipped = [gone[number] for number in numbers if number in gone]
        left = [k for k, number in enumerate(numbers) if number not in gone]
        rows, labels, names = [rows[k] for k in left], [labels[k] for k in left], [names[k] for k in left]
        columns, kept = ({t: [cells[k] for k in left] for t, cells in own.items()} for own in (columns, kept))
        depots = [left.index(depot) for depot in depots]
    reader = Coordinates(
        axes,
        used,
        [columns[title] for title in used],
        lambda k: grid.where(rows[k], labels[k]),
        options.decimal,
        grid.separator,
    )
    points = reader.read()
    if len(rows) > 3 and not reader.geographic and labels[-1] in words.TOTAL:
        raise InputError(
            f"{grid.where(rows[-1], labels[-1])} looks like a row of totals. Delete or rename it."
        )
    notes += [*reader.notes, *(stray_notes(points, names) if reader.geographic else [])]
    meanings = ("Latitude", "Longitude") if reader.geographic else ("x", "y", "z")
    facts = (
        dict(zip(meanings, used, strict=False))
        if axes.kind and len(used) > 1
        else {"Coordinates": ", ".join(used)}
    )
    facts |= {"They are": reader.reading} if reader.reading else {}
    facts = {"Addresses": ", ".join(address)} if lookup else facts
    facts |= {"Names": name or "positions, from 0", "The file's depot": reason}
    if merged:
        facts["Rows"] = f"{len(listed_rows):,}, of which those of one order are one stop"
    ids, unit = tuple(columns[code]) if code else (), "km" if reader.geographic else unit_in(used[0])
    return Places(
        names,
        bool(name),
        points,
        reader.geographic,
        unit,
        kept,
        ids,
        depots,
        titles,
        facts,
        notes,
        lookup,
        skipped,
    )


def _is_for_rules(title: str, titles: list[str], options: ReadOptions) -> bool:
    """Such a column names no stop, however well its cells tell them apart."""
    wanted = {getattr(options, option) for option in RULE_COLUMNS if option not in _OF_SEVERAL}
    named = any(titles[find_column(name, titles)] == title for name in wanted - {None, "", NO_COLUMN})
    is_a_rule = names_links(title) or names_needs(title) or names_priorities(title)
    return named or is_a_rule or max(service_fit(title), salesman_fit(title), window_part(title)[1]) > 1


def _body(grid: Grid, layout: Layout) -> list[Row]:
    rows = list(islice(grid.rows(layout.start), MOST_ROWS + 1))
    if len(rows) > MOST_ROWS:
        raise InputError(f"The table has more than {MOST_ROWS:,} rows; the limit is {MOST_STOPS:,} stops.")
    if not rows:
        raise NoPlacesError("The table has titles but no stops: it needs rows of coordinates, or a matrix.")
    return rows


def _aligned(grid: Grid, header: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """A name that holds the separator shifts its row: mend that where it is plain how, else refuse."""
    if grid.separator is None:
        return header, rows
    if address_columns(header) == [len(header) - 1] and grid.separator in ", ":
        last, mark = len(header) - 1, ", " if grid.separator == "," else " "
        if not has_axes(header):  # Its own commas are seldom quoted.
            return header, [
                Row(n, [*cells[:last], mark.join(filter(None, cells[last:]))]) for n, cells in rows
            ]
    sample = [row for row in rows[:200] if not is_comment(row) and len(row.cells) > 1] or rows
    if grid.separator == " ":
        header = _spaced_titles(header, max(row.width for row in sample))
    extra = {row.width - len(header) for row in sample} | {len(row.cells) - len(header) for row in sample}
    if header and (extra == {1} or (grid.separator == " " and min(extra) == 1)):
        if is_running([row.cells[0] for row in sample]) and not words.ID.score(header[0]):
            header = ["", *header]  # R and pandas leave out the title of their row numbers.
        elif words.POSITION.score(header[-1]) and grid.separator == ",":
            last = len(header) - 1
            return header, [Row(row.number, [*row.cells[:last], ", ".join(row.cells[last:])]) for row in rows]
    widths = [row.width if grid.separator == " " else len(row.cells) for row in sample]
    width = len(header) or max(set(widths), key=widths.count)
    if grid.separator == " ":
        worded = [k for k in range(min(width, 200)) if not mostly(is_coordinate, sample, k)]
        if worded:
            width = len(header) or worded[0] + 1 + min(
                _trailing_numbers(row) for row in sample if row.width > 1 or len(sample) == len(rows)
            )
            rows = [_joined(row, worded[0], width) for row in rows]
    for row in rows:
        if (
            len(row.cells) > width
            and row.width > width
            and not is_comment(row)
            and (grid.separator in ", " or not header)
        ):
            raise InputError(
                f"{grid.where(row, row.cells[0])} has {row.width} cells where the table has {width} columns.",
                remedy("quote names and numbers that hold the separator"),
                remedy("name the separator", separator=...),
            )
    return header, rows


def _spaced_titles(header: list[str], width: int) -> list[str]:
    """Split at spaces, a title like Node ID would shift all the titles after it."""
    titles = header[:1]
    for word in header[1:]:
        if word in _SECOND_WORDS or word[:1] in "([":
            titles[-1] += f" {word}"
        else:
            titles.append(word)
    if len(header) > width == len(titles):
        return titles
    if len(header) > width and has_axes(header) and not any(map(words.is_axis, header[:2])):
        raise InputError(
            f"There are {len(header)} titles, {listed(header)}, for {width} columns. "
            "Put titles that hold a space in quotes."
        )
    return header


def _trailing_numbers(row: Row) -> int:
    count = next((k for k, cell in enumerate(reversed(row.cells)) if not is_coordinate(cell)), len(row.cells))
    return count if count >= 2 else len(row.cells) - 1


def _joined(row: Row, column: int, width: int) -> Row:
    end = column + 1 + max(0, len(row.cells) - width)
    return Row(row.number, [*row.cells[:column], " ".join(row.cells[column:end]), *row.cells[end:]])
