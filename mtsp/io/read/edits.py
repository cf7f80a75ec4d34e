"""Changes to single stops, made after a file is read, so that it can still be read another way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any, NamedTuple

import numpy as np

from mtsp.io.read.reading import Reading
from mtsp.support.errors import InputError
from mtsp.support.words import quoted


class StopEdit(NamedTuple):
    place: int
    """One past the last adds a stop."""
    name: str | None = None
    """None removes the stop."""
    position: tuple[float, ...] | None = None
    cells: Mapping[str, str] = {}
    """By title. A new column is empty in the other rows."""
    among: int | None = None
    """How many places there were, to notice that the file is now read another way."""
    like: int | None = None
    """A new place that lies where this one does."""

    def new_places(self, size: int) -> dict[int, int]:
        """Where each of `size` places is afterwards."""
        kept = (place for place in range(size) if self.name is not None or place != self.place)
        return {old: new for new, old in enumerate(kept)}


def edited(reading: Reading, edit: StopEdit) -> Reading:
    problem, moved = reading.places, edit.new_places(reading.places.size)
    if edit.among not in (None, problem.size) or edit.place > problem.size - (edit.name is None):
        raise InputError("The stops that you edited are not in the file when it is read this way.")
    if edit.name is not None and not edit.name.strip():
        raise InputError("A stop needs a name.")
    if (
        edit.place == problem.size
        and edit.like is None
        and (problem.matrix is not None or edit.position is None)
    ):
        raise InputError(
            "A new stop needs its position, and with a table of distances a row and a column there."
        )
    kept = list(moved)
    rows = kept if edit.name is None else None if edit.like is None else [*kept, edit.like]

    def changed(values: Any, value: Any) -> list[Any]:
        rest = [values[place] for place in kept]
        return rest if edit.name is None else [*rest[: edit.place], value, *rest[edit.place + 1 :]]

    def cell(cells: tuple[str, ...]) -> str:
        return cells[edit.place] if edit.place < len(cells) else ""

    columns = dict.fromkeys(edit.cells, ("",) * problem.size) | dict(problem.columns)
    order = dict.fromkeys([*problem.columns, *edit.cells])
    fields: dict[str, Any] = {
        "names": changed(problem.names, edit.name),
        "columns": {t: changed(columns[t], edit.cells.get(t, cell(columns[t]))) for t in order},
        "depot": moved.get(problem.depot, 0),
    }
    if (points := problem.coordinates) is not None and (edit.position or rows):
        fields["coordinates"] = points[rows] if rows else changed(points, edit.position)
    if rows:
        tables = {name: getattr(problem, name) for name in ("matrix", "distances")}
        fields |= {name: table[np.ix_(rows, rows)] for name, table in tables.items() if table is not None}
        fields["profiles"] = [legs[np.ix_(rows, rows)] for legs in problem.profiles]

    def base(place: Any) -> Any:
        """One that the team knows by its name may be renamed."""
        place = problem.names.index(place) if place in problem.names else place
        if isinstance(place, int) and place not in moved:
            raise InputError(f"{quoted(problem.names[place])} is a base of the team.")
        return moved.get(place, place)

    return replace(
        reading.vary(**fields),
        team=tuple(
            member._replace(start=base(member.start), end=base(member.end)) for member in reading.team
        ),
        ids=tuple(changed(reading.ids, cell(reading.ids))) if reading.ids else (),
        depots=tuple(moved[place] for place in reading.depots if place in moved),
        titles=tuple(dict.fromkeys([*reading.titles, *order])) if reading.titles else (),
    )


def carried_edits(edits: Iterable[StopEdit], old: Sequence[str], new: Sequence[str]) -> tuple[StopEdit, ...]:
    """For the same file with stops skipped or brought back. `old` and `new` are its places' names."""
    before: list[object] = list(range(len(old)))
    after: list[object] = [object() for _ in new]
    for first, second, size in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks():
        after[second : second + size] = before[first : first + size]
    carried = []
    for edit in edits:
        is_added = edit.place == len(before)
        place, like = (
            object() if is_added else before[edit.place],
            None if edit.like is None else before[edit.like],
        )
        if place in after or (is_added and like in (None, *after)):
            position = len(after) if is_added else after.index(place)
            carried.append(
                edit._replace(
                    place=position, among=len(after), like=None if like is None else after.index(like)
                )
            )
            after = [*after, place] if is_added else after
        before = [*before, place] if is_added else before
        if edit.name is None:
            before, after = ([one for one in places if one != place] for places in (before, after))
    return tuple(carried)


def with_base(
    reading: Reading, name: str, point: tuple[float, ...], cells: Mapping[str, str] | None = None
) -> tuple[Reading, int]:
    """Also its position: that of a base which is there already, or else after all other places."""
    places = reading.places
    known = np.empty((0, 2)) if places.coordinates is None else places.coordinates[:, :2]
    for place in np.flatnonzero((np.abs(known - point[:2]) < 1e-6).all(axis=1)).tolist():
        if places.matrix is not None or place in reading.depots or places.names[place] == name:
            return reading, place
    if places.matrix is not None:
        raise InputError(f"{quoted(name)} is none of the places of the matrix.")
    point = (*point, 0.0)[: known.shape[1] if places.coordinates is None else places.coordinates.shape[1]]
    added = edited(reading, StopEdit(places.size, name, point, cells or {}))
    return replace(added, depots=(*reading.depots, places.size)), places.size
