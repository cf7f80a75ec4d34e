"""A table with a row for each shipment, which has two places: it becomes a row for each of them."""

import re

from mtsp.io.read.options import ReadOptions
from mtsp.io.read.tables.axes import has_axes
from mtsp.io.read.tables.grid import Row, unique_titles
from mtsp.io.read.tables.numbers import is_gap, is_number
from mtsp.io.read.tables.words import ID, NAME, is_axis
from mtsp.model.addresses import address_columns
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import quoted

_ENDS = {
    "pickup": re.compile(r"(?<![a-z])(pick[ _-]?up|collection)[ _-]?", re.IGNORECASE),
    "delivery": re.compile(r"(?<![a-z])(drop[ _-]?off|drop|delivery)[ _-]?", re.IGNORECASE),
}


def split_shipments(header: list[str], rows: list[Row], options: ReadOptions) -> tuple[list[str], list[Row]]:
    """Of titles such as `pickup_lat` and `dropoff_lat`, each end gets its own. Both get all other cells."""
    own = {
        end: {mark.sub("", title).strip(" _-"): k for k, title in enumerate(header) if mark.search(title)}
        for end, mark in _ENDS.items()
    }
    axes = {end: [k for title, k in columns.items() if is_axis(title)] for end, columns in own.items()}
    shared = {title: k for k, title in enumerate(header) if all(k not in own[end].values() for end in own)}
    if options.lat_column or options.x_column or options.address_column:
        return header, rows
    _refuse_addresses_alone(header, rows, own, axes)
    if not all(has_axes(list(own[end])) for end in own):
        return header, rows
    # One pickup for all is rather the depot.
    if len({tuple(map(row.cell, axes["pickup"])) for row in rows}) < 2:
        return header, rows
    for columns in own.values():
        if (bare := columns.pop("", None)) is not None:
            columns["load" if any(is_number(row.cell(bare)) for row in rows) else "name"] = bare
    titles = list(dict.fromkeys([*own["pickup"], *own["delivery"], *shared]))
    known = (title for kind in (NAME, ID) for title in titles if kind.score(title) and not is_axis(title))
    name = next(known, None)
    titles = [title for title in titles if title != name]
    stops = []
    for count, row in enumerate(rows, 1):
        ends = [end for end in own if not all(is_gap(row.cell(k)) for k in axes[end])] or ["delivery"]
        for end in ends:
            cells = {title: row.cell(k) for title, k in (shared | own[end]).items()}
            label = cells.get(name or "") or str(count)
            label += "" if len(ends) == 1 or name in own[end] else f" {end}"
            stops.append(
                Row(row.number, [label, *(cells.get(title, "") for title in titles), end, str(count)])
            )
    return unique_titles(["name", *titles, "stop type", "pair"]), stops


def _refuse_addresses_alone(
    header: list[str], rows: list[Row], own: dict[str, dict[str, int]], axes: dict[str, list[int]]
) -> None:
    """An address is looked up, and corrected, by its row."""
    streets = {
        end: [list(columns.values())[k] for k in address_columns(list(columns))[:1]]
        for end, columns in own.items()
    }
    if not all(streets.values()) or (has_axes(header) and not all(axes.values())):
        return
    for end, (street,) in streets.items():
        if any(row.cell(street) and not any(map(row.cell, axes[end])) for row in rows):
            raise InputError(
                f"A row has both ends of a pair, and {quoted(header[street])} has no coordinates.",
                remedy("give each end its own row, with a type and the order's number"),
                remedy("go to one of the addresses only", address_column=...),
            )
