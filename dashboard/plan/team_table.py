"""A team as a table to edit, and back. Its columns are a salesman's fields, with a capacity a measure."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from streamlit.column_config import NumberColumn, SelectboxColumn, TextColumn

from mtsp import InputError, Problem, Salesman
from mtsp.io.read.rules.limits import AMOUNTS
from mtsp.model.clock import Clock
from mtsp.model.measures import matched
from mtsp.model.rules.skills import checked_skills

from ..source.amounts import amount_as_typed, typed_amount
from ..source.picker import MOST_LISTED_PLACES
from ..source.rule_controls import FURTHER, as_typed

_LAST_STOP, _CAPACITY = "(the last stop)", "capacity "
_FURTHER = {"skills": ("Skills", "gas; ladder", "What the stops may need."), **FURTHER}


def team_table(team: Sequence[Salesman], labels: Sequence[str], problem: Problem) -> pd.DataFrame:
    """Capacities that match no load keep their own columns, so that none is lost."""
    measures, clock = problem.day.measures, Clock(problem.length_unit)

    def label(place: int | str | None) -> str | None:
        return labels[place] if isinstance(place, int) else place or None

    rows, kinds = [], {"name": "string", "start": "string", "end": "string", "speed": "float"}
    for member in team:
        own = dict.fromkeys(measures) | _capacity(member, measures)
        row = member._asdict() | {_CAPACITY + measure: most for measure, most in own.items()}
        row |= {"start": label(member.start), "end": _LAST_STOP if member.open_route else label(member.end)}
        row |= {name: as_typed(row[name], clock) or None for name in ("shift", "break_window")}
        row |= {name: amount_as_typed(name, row[name], problem) or None for name in row.keys() & AMOUNTS}
        row |= {"skills": "; ".join(checked_skills("Skills", member.skills)) or None}
        rows.append(row | {"speed_factor": None if member.speed_factor == 1 else member.speed_factor})
        kinds |= {_CAPACITY + measure: "float" for measure in own}
    kinds |= {"shift": "string", "max_stops": "Int64", "speed_factor": "float", "profile": "Int64"}
    kinds |= dict.fromkeys(_FURTHER, "string")
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def columns_for(
    table: pd.DataFrame, labels: Sequence[str], on_the_globe: bool, *, with_all: bool
) -> dict[str, Any]:
    """Of the further ones, only those in use, unless all are asked for."""

    def places(title: str, options: Sequence[str]) -> Any:
        return (
            TextColumn(title) if len(labels) > MOST_LISTED_PLACES else SelectboxColumn(title, options=options)
        )

    return {
        "name": TextColumn("Name"),
        "start": places("Starts at", labels),
        "end": places("Ends at", [*labels, _LAST_STOP]),
        "speed": NumberColumn("Speed, km/h" if on_the_globe else "Speed"),
        "shift": TextColumn("Shift", help="Such as 8:00-17:00"),
        "max_stops": NumberColumn("Most stops", min_value=0, step=1),
        "speed_factor": NumberColumn("Speed factor") if table["speed_factor"].notna().any() else None,
        "profile": None,
        **{
            name: TextColumn(title, help=f"{line} Such as {example}")
            if with_all or table[name].notna().any()
            else None
            for name, (title, example, line) in _FURTHER.items()
        },
    } | {
        title: NumberColumn(f"Capacity, {own}" if own else "Capacity")
        for title, own in _measures(table).items()
    }


def team_from(table: pd.DataFrame, labels: Sequence[str], problem: Problem) -> tuple[Salesman, ...]:
    team, measures = [], _measures(table)
    places: dict[Any, int] = {label: place for place, label in enumerate(labels)}
    for number, row in enumerate(table.to_dict("records"), 1):
        cells: Any = {title: cell for title, cell in row.items() if not (pd.isna(cell) or cell == "")}
        if cells:
            capacity = {measure: cells.pop(title) for title, measure in measures.items() if title in cells}
            name, start, end = (
                cells.pop("name", f"Van {number}"),
                cells.pop("start", ""),
                cells.pop("end", None),
            )
            cells |= {"open_route": True} if end == _LAST_STOP else {"end": places.get(end, end)}
            cells |= {"capacity": capacity or None, "speed_factor": cells.get("speed_factor") or 1.0}
            cells |= {name: typed_amount(name, cells[name], problem) for name in cells.keys() & AMOUNTS}
            # What an upload calls a place may be an id, which the reader looks up.
            team.append(Salesman(name.strip(), places.get(start, start), **cells))
    return tuple(team)


def _measures(table: pd.DataFrame) -> dict[str, str]:
    return {title: title.removeprefix(_CAPACITY) for title in table.columns if title.startswith(_CAPACITY)}


def _capacity(member: Salesman, measures: Sequence[str]) -> dict[str, float]:
    own = {name: most for name, most in (member.capacity or {}).items() if not isinstance(most, str)}
    try:
        named = matched(f"{member.name}'s capacity", own, measures)
    except InputError:
        return own
    return named if len(named) == len(own) else own
