"""What each column of a team means. One that may state a rule is used, refused, or ignored on purpose."""

import re
from collections.abc import Callable

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.cells import ONLY_A_REMARK, TitledCells
from mtsp.io.read.rules.day_titles import (
    NO_LOAD,
    SHIFT,
    is_of_the_past,
    load_fit,
    measure_in,
    window_part,
)
from mtsp.io.read.rules.limits import limit_field
from mtsp.io.read.rules.loads import are_alike, without_unit
from mtsp.io.read.rules.moments import ONLY_A_DATE
from mtsp.io.read.rules.skills import holds_needs, holds_skills, skills_in, unmet_needs
from mtsp.io.read.rules.team_table import TeamTable
from mtsp.io.read.rules.titles import SALESMAN, Columns, service_fit, team_columns
from mtsp.io.read.tables import words
from mtsp.io.read.tables.numbers import filled_cells, is_length, is_number
from mtsp.io.read.tables.shapes import label_key
from mtsp.support.times import seconds_of, split_span
from mtsp.support.vocabulary import Vocabulary, words_of

_OWN_WEIGHT = Vocabulary("weight wt -gewicht poids peso")
_A_NUMBER = Vocabulary("number no num nr")
_AWAY = Vocabulary("sick off absent inactive unavailable holiday vacation leave krank urlaub")
_MAY_BE_A_NEED = "what may be a need: if so, call the column needs, and the team's skills"
_SHIFT_FIELDS = {"start": "shift earliest", "end": "shift latest"}


def team_fields(table: TeamTable, reading: Reading) -> tuple[dict[str, int], dict[str, str]]:
    """The column of each field. And by their titles, the rules of the columns that are not read."""
    columns = [
        TitledCells(title, [row.cell(k) for row in table.rows]) for k, title in enumerate(table.titles[:50])
    ]
    limits = {k: field for k, one in enumerate(columns) if (field := limit_field(one.title, one.said))}
    skills = [k for k, one in enumerate(columns) if holds_skills(one, reading.places.columns)]
    lacked = {
        k: rule
        for k, column in enumerate(columns)
        if k not in (*limits, *skills) and (rule := lacking.lacked_by_a_team(column))
    }
    # `max_stops` and `max_kg` are limits too, but ones that we know.
    taken = {*limits, *(k for k, rule in lacked.items() if rule != lacking.LIMIT)}
    taken |= {k for k, one in enumerate(columns) if _all(one, ONLY_A_DATE.fullmatch)}
    fields = team_columns(["" if k in taken else one.title for k, one in enumerate(columns)])
    for place, part in _SHIFT_FIELDS.items():
        if place in fields and _all(columns[fields[place]], _is_a_clock):
            fields.setdefault(part, fields.pop(place))
        elif place in fields and _all(
            columns[fields[place]], lambda cell: cell in words.YES and len(cell) > 1
        ):
            lacked[fields.pop(place)] = "yes or no, not a place"
    kinds = [
        k
        for k, one in enumerate(columns)
        if words.KIND.score(one.title) and len(set(one.said)) == len(table.rows)
    ]
    if kinds and "name" in fields and columns[fields["name"]].title in _A_NUMBER and "count" not in fields:
        lacked[fields.pop("name")] = "numbers of doubtful meaning: call the column count or name"
    if kinds:
        fields.setdefault("name", kinds[0])
    places = set(map(label_key, reading.places.names))
    for k, column in enumerate(columns):
        if k not in (*fields.values(), *lacked, *limits, *skills) and (
            field := _by_its_cells(column, fields, places, reading.places.columns)
        ):
            fields.setdefault(field, k)
    for k, field in sorted(limits.items(), key=lambda one: not columns[one[0]].said):
        # A route may start late, so a limit on its duration is not the same as a shift.
        is_a_shift = SHIFT.score(columns[k].title) in (2, 4) and fields.keys() & {
            "shift earliest",
            "shift both",
        }
        if field != "reload_time":
            fields.setdefault("shift length" if field == "max_duration" and is_a_shift else field, k)
        if columns[k].said:
            lacked[k] = "a time for reloads, an option for all" if field == "reload_time" else lacking.LIMIT
    fields |= {f"skills {k}": k for k in skills}
    unread = {
        one.title: rule
        for k, one in enumerate(columns)
        if k not in fields.values() and (rule := lacked.get(k) or _unknown_rule(one, places))
    }
    known = {
        skill for k in skills for cell in columns[k].cells for skill in skills_in(columns[k].title, cell)
    }
    for k, column in enumerate(columns):
        if k in (*kinds, *skills) or k not in fields.values():
            unread |= dict.fromkeys(_needed_by(column, reading, known), _MAY_BE_A_NEED)
    for k in skills:
        unread |= dict.fromkeys(unmet_needs(columns[k], reading.places.columns), "a need that nobody meets")
    ignored = {field for field, k in fields.items() if reading.options.ignores(columns[k].title)}
    unread |= {columns[fields[field]].title: field for field in ignored}
    return {field: k for field, k in fields.items() if field not in ignored}, unread


def _all(column: TitledCells, test: Callable[[str], object]) -> bool:
    return bool(column.said) and all(map(test, column.said))


def _is_a_clock(cell: str) -> bool:
    return seconds_of(cell) is not None and not is_number(cell)


def _is_an_amount(cell: str) -> bool:
    return is_length(cell) or is_number(without_unit(cell))


def _by_its_cells(column: TitledCells, fields: dict[str, int], places: set[str], of_stops: Columns) -> str:
    """The field of a column whose title alone is not enough."""
    title, (part, fit) = column.title, window_part(column.title)
    if fit and part != "both" and _all(column, _is_a_clock):
        return f"shift {part}"
    is_a_place = words.DEPOT.score(title) or words.POSITION.score(title)
    if is_a_place and _all(column, lambda cell: label_key(cell) in places):
        return "start"
    known = (field.removeprefix("capacity ") for field in fields if field.startswith("capacity "))
    is_new = not any(not measure or are_alike(measure, measure_in(title)) for measure in known)
    may_be_its_own = _OWN_WEIGHT.score(title) and title not in of_stops  # A van has a weight too.
    if load_fit(title) > 1 and is_new and not may_be_its_own and _all(column, _is_an_amount):
        return f"capacity {measure_in(title)}"
    return ""


def _unknown_rule(column: TitledCells, places: set[str]) -> str:
    """What an unused column may state, to judge by its cells."""
    title, cells = column.title, filled_cells(column.cells)
    if service_fit(title) > 1 and _all(column, is_length):
        return "own times at the stops"
    if not title or is_of_the_past(title) or any(one.score(title) for one in (NO_LOAD, ONLY_A_REMARK)):
        return ""
    is_yes_or_no = all(cell in words.YES or cell in words.NO for cell in cells)
    if (is_yes_or_no and column.differs) or any(cell in _AWAY for cell in cells):
        return "a difference between salesmen: to say who works, call the column active and write yes or no"
    if is_yes_or_no or words.ID.score(title) or title in SALESMAN:
        return ""
    if column.mostly(_is_a_clock) or column.mostly(_is_a_span):
        return "times under an unknown title: call the column shift, shift_start or shift_end"
    if column.mostly(_is_an_amount):
        return (
            "numbers under an unknown title: call it capacity, max_stops, max_km, max_hours, speed or count"
        )
    if column.mostly(lambda cell: label_key(cell) in places) and not words.NAME.score(title):
        return "places under an unknown title: call the column start or end"
    return ""


def _is_a_span(cell: str) -> bool:
    ends = split_span(cell) or ()
    return len(set(ends)) == 2 and all(seconds_of(end) is not None for end in ends)


def _needed_by(column: TitledCells, reading: Reading, skills: set[str]) -> list[str]:
    """The stops' columns that may ask for what the salesmen differ in, and are not read as needs."""

    def values(cells: list[str]) -> set[str]:
        return {label_key(part) for cell in cells for part in re.split("[,;|]", cell)}

    title = column.title
    if len(set(column.cells)) < 2 or words.NAME.score(title) or ONLY_A_REMARK.score(title):
        return []
    own = set(words_of(title))
    return [
        other
        for other, cells in reading.places.columns.items()
        if own and own <= set(words_of(other)) and not holds_needs(TitledCells(other, cells), skills)
        if _are_shared(values(column.said), values(TitledCells(other, cells).said))
    ]


def _are_shared(one: set[str], other: set[str]) -> bool:
    are_ticks = all(any(value in words.YES for value in values) for values in (one, other))
    return are_ticks or any(not is_number(value) for value in one & other)
