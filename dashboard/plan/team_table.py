"""A team as a table to edit, and back."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from mtsp import InputError, Salesman
from mtsp.model.clock import Clock
from mtsp.model.measures import matched

LAST_STOP = "(the last stop)"


def capacity_title(measure: str) -> str:
    return f"capacity {measure}"


def measures_in(table: pd.DataFrame) -> list[str]:
    return [
        title.removeprefix(capacity_title(""))
        for title in table.columns
        if title.startswith(capacity_title(""))
    ]


def team_table(
    team: Sequence[Salesman], labels: Sequence[str], measures: Sequence[str], clock: Clock
) -> pd.DataFrame:
    """Capacities that match no load keep their own columns, so that none is lost."""

    def label(place: int | str | None) -> str | None:
        return labels[place] if isinstance(place, int) else place or None

    capacities = [_capacity(member, measures) for member in team]
    names = list(dict.fromkeys([*measures, *(name for own in capacities for name in own)]))
    rows = [
        (
            member.name,
            label(member.start),
            LAST_STOP if member.open_route else label(member.end),
            member.speed,
            *map(own.get, names),
            as_typed(member.shift, clock) or None,
            member.max_stops,
            None if member.speed_factor == 1 else member.speed_factor,
            member.profile,
        )
        for member, own in zip(team, capacities, strict=True)
    ]
    kinds = {"name": "string", "start": "string", "end": "string", "speed": "float"}
    kinds |= dict.fromkeys(map(capacity_title, names), "float") | {"shift": "string"}
    kinds |= {"max_stops": "Int64", "speed_factor": "float", "profile": "Int64"}
    return pd.DataFrame(rows, columns=list(kinds)).astype(kinds)


def team_from(table: pd.DataFrame, labels: Sequence[str]) -> tuple[Salesman, ...]:
    team = []
    places: dict[Any, int] = {label: place for place, label in enumerate(labels)}
    measures = measures_in(table)
    for number, row in enumerate(table.itertuples(index=False), 1):
        cells = [None if pd.isna(cell) or cell == "" else cell for cell in row]
        name, start, end, speed, *amounts, shift, most_stops, factor, profile = cells
        if any(cell is not None for cell in cells):
            capacity = {
                measure: most for measure, most in zip(measures, amounts, strict=True) if most is not None
            }
            # What an upload calls a place may be an id, which the reader looks up.
            start, is_open = places.get(start, start or ""), end == LAST_STOP
            team.append(
                Salesman(
                    (name or f"Van {number}").strip(),
                    start,
                    None if is_open else places.get(end, end),
                    speed,
                    capacity or None,
                    shift,
                    None if most_stops is None else int(most_stops),
                    is_open,
                    factor or 1.0,
                    None if profile is None else int(profile),
                )
            )
    return tuple(team)


def _capacity(member: Salesman, measures: Sequence[str]) -> dict[str, float]:
    what = f"{member.name}'s capacity"
    own = {name: most for name, most in (member.capacity or {}).items() if not isinstance(most, str)}
    try:
        named = matched(what, own, measures)
    except InputError:
        return own
    return named if len(named) == len(own) else own


def as_typed(times: Any, clock: Clock) -> str:
    """A moment or a shift, as a user would type it."""
    if isinstance(times, tuple):
        first, last = (as_typed(end, clock) for end in times)
        return f"{first}-{last}" if first and last else f"from {first}" if first else f"until {last}"
    if isinstance(times, float):
        return clock.text(times) if clock.tells_the_time else repr(times)
    return times.removesuffix(":00") if times and times.count(":") == 2 and "-" not in times else times or ""
