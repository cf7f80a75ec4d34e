"""A second table gives a matrix its coordinates, names and other columns."""

from dataclasses import replace
from itertools import product
from typing import Any

from mtsp.io.read.reading import Reading
from mtsp.io.read.tables.axes import is_running
from mtsp.io.read.tables.shapes import label_key, loose_key
from mtsp.support.errors import InputError
from mtsp.support.messages import as_message, remedy
from mtsp.support.words import listed


def draw_by(lengths: Reading, stops: Reading, *, in_order: bool = False) -> Reading:
    matrix, table = lengths.places, stops.places
    if matrix.matrix is None:
        raise InputError(
            "A file of coordinates goes with a matrix, but this file has its own.",
            remedy("leave it out", coordinates=None),
        )
    if table.coordinates is None:
        raise InputError("The second file holds no coordinates.", remedy("choose another", coordinates=...))
    rows = list(range(table.size)) if in_order else _rows(lengths, stops)
    names = [table.names[row] for row in rows]
    named = not is_running(table.names) and (
        is_running(matrix.names) or label_key(names[0]) != label_key(matrix.names[0])
    )
    marked = tuple(rows.index(row) for row in stops.depots if row in rows)
    # Where the table only doubts its first row, the matrix's own first place stands.
    is_settled = len(marked) == 1 or 0 not in marked
    depots = marked if marked and is_settled else lengths.depots
    drawn = lengths.vary(
        coordinates=table.coordinates[rows],
        geographic=table.geographic,
        names=names if named else matrix.names,
        columns={
            **matrix.columns,
            **{title: [cells[row] for row in rows] for title, cells in table.columns.items()},
        },
        depot=depots[0] if depots else matrix.depot,
        notes=(*matrix.notes, *(as_message(note).after("Coordinates: ") for note in table.notes)),
    ).without(stops.unread)
    if unmatched := sorted(set(range(table.size)) - set(rows)):
        drawn = drawn.without(
            {"other places": f"{listed(table.names[row] for row in unmatched)}, without legs"}
        )
    ids = tuple(stops.ids[row] for row in rows) if stops.ids else matrix.names if named else ()

    def base(place: Any) -> Any:
        return table.names[place] if isinstance(place, int) else place

    team = tuple(member._replace(start=base(member.start), end=base(member.end)) for member in stops.team)
    drawn_by = {fact: value for fact, value in stops.facts.items() if value in stops.titles}
    return replace(
        drawn,
        team=lengths.team or team,
        depots=depots,
        ids=ids,
        titles=stops.titles,
        facts=lengths.facts | drawn_by,
    )


def _rows(lengths: Reading, stops: Reading) -> list[int]:
    """The table's row for each place of the matrix: by name or id, or in order where one side has neither."""
    wanted, table = lengths.places.names, stops.places
    unlabelled = wanted == tuple(map(str, range(len(wanted))))
    missing = list(wanted)
    sides = () if unlabelled and table.size == len(wanted) and not stops.ids else (table.names, stops.ids)
    for key, labels in product((label_key, loose_key), sides):
        rows = {key(label): row for row, label in enumerate(labels)}
        lacking = [name for name in wanted if key(name) not in rows]
        if key is loose_key and len(set(map(key, wanted))) < len(wanted):
            continue
        if not lacking and len(rows) == len(labels) and not (unlabelled and table.size != len(wanted)):
            return [rows[key(name)] for name in wanted]
        missing = min(missing, lacking, key=len)
    if table.names == wanted or is_running(wanted) or is_running(table.names):
        if table.size != len(wanted):
            raise InputError(
                f"The matrix has {len(wanted):,} places, but there are coordinates for {table.size:,}."
            )
        return list(range(table.size))
    if not missing:
        raise InputError(
            "The coordinates name some places more than once, so they cannot be matched to the matrix."
        )
    raise InputError(f"There are no coordinates for {listed(missing)}.")
