"""Who must serve which stop, from a column of names or of numbers from 1."""

from collections.abc import Sequence
from typing import NamedTuple

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.titles import REQUIRED, SALESMAN, Columns, chosen_column, salesman_fit
from mtsp.io.read.tables.numbers import filled_cells
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, remedy
from mtsp.support.vocabulary import Vocabulary
from mtsp.support.words import listed, quoted

_ANYBODY = Vocabulary(
    "any anybody anyone none nan null na n/a unassigned free tbd egal beliebig frei 任意 无"
)
_MOST_BY_NUMBER = 100


class Assignment(NamedTuple):
    stops: tuple[tuple[int, int], ...] = ()
    """Each with its salesman's position."""
    names: tuple[str, ...] = ()
    """Of the first salesmen, where there is no team to name them."""


def salesman_column(reading: Reading, columns: Columns, team: tuple[str, ...] = ()) -> str | None:
    """A column like `vehicle` counts only if it holds the team's names."""
    known = set(map(label_key, team))

    def fit(title: str, cells: Sequence[str]) -> int:
        score = salesman_fit(title) if any(cells) else 0
        return 0 if score == 1 and not {label_key(cell) for cell in cells if cell} <= known else score

    fits = {title: fit(title, cells) for title, cells in columns.items()}
    return chosen_column(reading, "salesman_column", fits, "a stop's salesman")


def may_hold_salesmen(title: str, cells: Sequence[str], team: Sequence[str]) -> bool:
    """Of a column that is not read as it: its title insists on somebody, or it holds the team's names."""
    said = set(map(label_key, filled_cells(cells, _means_anybody)))
    known = {label_key(name) for name in team if len(name) > 1 and not name.isdecimal()}
    is_insisted_on = SALESMAN.score(title) and REQUIRED.score(title)
    return bool(said) and (said <= known or bool(is_insisted_on or salesman_fit(title) > 1))


def read_assignment(title: str | None, problem: Problem, notes: list[str]) -> Assignment:
    if title is None:
        return Assignment()
    team = tuple(member.name for member in problem.team)
    cells, stops = problem.columns[title], problem.crew.stops.tolist()
    known = {label_key(name): position for position, name in enumerate(team)}
    free = {cell for cell in set(cells) if label_key(cell) not in known and _means_anybody(cell)}
    labels = {stop: label_key(cells[stop]).removesuffix(".0") for stop in stops if cells[stop] not in free}
    if not labels:
        return Assignment()
    written = {label: cells[stop] for stop, label in reversed(labels.items())}
    if "0" in written and "0" not in known and (team or len(labels) == len(stops)):
        raise InputError(
            f"A 0 in {quoted(title)} could be a salesman, or nobody. "
            "Count salesmen from 1, and leave the cell empty where anybody may go."
        )
    positions = _in_team(known, written, title, team) if team else _without_team(written)
    count = "1 stop has its" if len(labels) == 1 else f"{len(labels):,} stops have their"
    free_all = remedy("ignore that column", ignore=title)
    notes.append(Note(f"{count} salesman fixed by {quoted(title)}.", free_all))
    by_number = all(label == str(position + 1) for label, position in positions.items())
    names = () if team or by_number else tuple(written[label] for label in positions)
    return Assignment(tuple((stop, positions[label]) for stop, label in labels.items()), names)


def _means_anybody(cell: str) -> bool:
    return not any(map(str.isalnum, cell)) or cell in _ANYBODY


def _number(label: str, most: int) -> int | None:
    return int(label) - 1 if label.isdecimal() and len(label) < 9 and 1 <= int(label) <= most else None


def _in_team(
    known: dict[str, int], written: dict[str, str], title: str, team: tuple[str, ...]
) -> dict[str, int]:
    numbered = any(map(str.isdecimal, known))
    found = {label: known.get(label, None if numbered else _number(label, len(team))) for label in written}
    if strangers := [written[label] for label, position in found.items() if position is None]:
        raise InputError(
            f"The column {quoted(title)} names {listed(strangers)}, but the team is {listed(team)}."
        )
    return {label: position for label, position in found.items() if position is not None}


def _without_team(written: dict[str, str]) -> dict[str, int]:
    """Small numbers are positions; anything else, a staff number too, is a name."""
    numbers = {label: _number(label, max(_MOST_BY_NUMBER, len(written))) for label in written}
    if None in numbers.values():
        return {
            label: k
            for k, label in enumerate(
                sorted(written, key=lambda text: text.zfill(9) if text.isdecimal() else text)
            )
        }
    return {label: number for label, number in numbers.items() if number is not None}
