"""What each column of the stops means. One that states a rule is used, refused, or ignored on purpose."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from mtsp.io.read.options import NO_COLUMN, RULE_COLUMNS, WINDOW_COLUMNS, AmbiguousError, ReadOptions
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.assignment import may_hold_salesmen, salesman_column
from mtsp.io.read.rules.day import BASE_WINDOW
from mtsp.io.read.rules.day_titles import capacity_fit, measure_in
from mtsp.io.read.rules.for_all import stated_for_all
from mtsp.io.read.rules.loads import are_alike, load_columns, may_hold_loads, naming, without_unit
from mtsp.io.read.rules.service import may_hold_service, service_column
from mtsp.io.read.rules.titles import Columns
from mtsp.io.read.rules.windows import may_hold_windows, window_columns
from mtsp.io.read.tables.numbers import filled_cells, is_number
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.measures import UNITS_OF, checked_capacity
from mtsp.model.rules.team import as_salesman
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import joined, listed, quoted

_OPTION_OF = {"service": "service_column", "assigned": "salesman_column", "loads": "load_column"}
_OF_WINDOWS = (lacking.SECOND_WINDOW, lacking.CLOSED, lacking.PART_OF_A_DAY)
_NO_LOADS = "There is a capacity, but no column of loads, such as 'demand'."
_FROM_THE_READER = ("Sheet", "Team")


class Stated(NamedTuple):
    """The titles of the columns that bring each rule."""

    service: str | None
    salesman: str | None
    loads: dict[str, str]
    """By measure."""
    windows: dict[str, str]
    """By what they hold: earliest and latest, or both."""
    for_all: dict[str, Any]
    """The choices that the file makes for all salesmen, such as one capacity."""
    facts: dict[str, str]
    left_out: list[str]
    notes: list[str]


def stated_in(reading: Reading, given: Mapping[str, Any]) -> Stated:
    """`given` are the user's choices, which take the place of columns."""
    team = list(map(as_salesman, given.get("team", reading.team)))
    lacked, columns = _sorted_out(reading)
    for_all, shared = stated_for_all(reading, columns)
    columns = {title: cells for title, cells in columns.items() if title not in shared}
    for_all = {"capacity": reading.capacity} | for_all
    capacities = [given.get("capacity", for_all["capacity"]), *(member.capacity for member in team)]
    measures = [name for one in capacities for name in checked_capacity("A capacity", one) or ()]

    names = tuple(member.name for member in team)
    found = {
        rule: {} if rule in given and rule != "assigned" else find()
        for rule, find in _finders(reading, columns, names, measures).items()
    }
    service, salesman = found["service"].get(""), found["assigned"].get("")
    loads, windows = found["loads"], found["windows"]
    used = {title for own in found.values() for title in own.values()}
    rest = {title: cells for title, cells in columns.items() if title not in used}

    lacked |= {
        title: lacking.LIMIT
        for title, rule in shared.items()
        if not rule and (loads or not capacity_fit(title))
    }
    moot = {lacking.PRIORITIES: not given.get("allow_unserved")}
    moot |= {lacking.PICKUPS: "loads" in given, **dict.fromkeys(_OF_WINDOWS, "windows" in given)}
    lacked = {title: rule for title, rule in lacked.items() if title not in used and not moot.get(rule)}
    _refuse({**reading.unread, **lacked}, reading, has_loads=bool(loads))
    others = {t: cells for t, cells in reading.places.columns.items() if t not in (*used, *shared, *lacked)}
    lost = _lost(others, reading, given, names, measures)
    if "loads" not in given and reading.options.load_column != NO_COLUMN:
        unlimited = [measure for measure in loads if not any(are_alike(measure, one) for one in measures)]
        for one in capacities:
            own = list(checked_capacity("A capacity", one) or ())
            _ask_for_loads(own, loads, unlimited, {t: rest[t] for t in rest if t not in lost})
        if measures and "capacity" in given and not loads:
            raise InputError(_NO_LOADS, remedy("name it", load_column=...))
    if given.get("windows") is False:
        for_all.pop("shift", None)

    facts = {"Read as": reading.format} | {
        key: reading.facts[key] for key in _FROM_THE_READER if key in reading.facts
    }
    if not re.match("utf|ascii", encoding := reading.facts.get("Encoding", "utf-8"), re.IGNORECASE):
        facts["Encoding"] = encoding  # A guess, on which the names depend.
    if "team" in given:
        facts.pop("Team", None)
    named = {"Time at a stop": [service], "Loads": loads.values(), "Windows": windows.values()}
    named |= {"Fixed salesman": [salesman], "For all": [title for title, rule in shared.items() if rule]}
    facts |= {
        what: joined(map(quoted, own))
        for what, titles in named.items()
        if (own := list(filter(None, titles)))
    }
    ignored = {title: cells for title, cells in others.items() if reading.options.ignores(title)}
    left_out = [*reading.unread, *lacked, *lost, *stated_for_all(reading, ignored)[1]]
    if given.get("windows") is False and any(member.shift for member in team):
        left_out.append("shifts")
    for_all = {name: value for name, value in for_all.items() if value is not None}
    return Stated(service, salesman, loads, windows, for_all, facts, left_out, _unknown_names(reading))


def rule_columns(
    reading: Reading, team: tuple[str, ...] = (), measures: tuple[str, ...] = ()
) -> dict[str, list[str]]:
    """Their titles, by the reading option that would name them. Those in doubt are missing."""
    found: dict[str, list[str]] = {}
    for rule, find in _finders(reading, _sorted_out(reading)[1], team, measures).items():
        with suppress(InputError):
            for part, title in find().items():
                found.setdefault(_OPTION_OF.get(rule) or WINDOW_COLUMNS[part], []).append(title)
    return found


def _finders(
    reading: Reading, columns: Columns, team: tuple[str, ...], measures: Collection[str]
) -> dict[str, Callable[[], dict[str, str]]]:
    """For each rule, what gives its titles: by measure, by a window's part, or the only one."""

    def only(title: str | None) -> dict[str, str]:
        return {"": title} if title else {}

    return {
        "windows": lambda: window_columns(reading, columns),
        "service": lambda: only(service_column(reading, columns)),
        "assigned": lambda: only(salesman_column(reading, columns, team)),
        "loads": lambda: load_columns(reading, columns, measures),
    }


def _sorted_out(reading: Reading) -> tuple[dict[str, str], Columns]:
    """The rules that we lack, by title. And the columns that are neither among those nor ignored."""
    places = cache(lambda: set(map(label_key, (*reading.places.names, *reading.ids))))
    columns = reading.places.columns
    rules = {
        title: lacking.lacked_by_stops(lacking.TitledCells(title, cells, places, reading.places.names))
        for title, cells in columns.items()
    }
    return (
        {title: rule for title, rule in rules.items() if rule},
        {
            title: columns[title]
            for title, rule in rules.items()
            if not (rule or reading.options.ignores(title))
        },
    )


def _refuse(lacked: Mapping[str, str], reading: Reading, *, has_loads: bool) -> None:
    lacked = {name: rule for name, rule in lacked.items() if not reading.options.ignores(name)}
    if not lacked:
        return
    ways = [remedy(f"plan without {'them' if len(lacked) > 1 else 'it'}", ignore=",".join(lacked))]
    cells = filled_cells(reading.places.columns.get(next(iter(lacked)), ()))
    are_amounts = cells and all(is_number(without_unit(cell)) for cell in cells)
    if list(lacked.values()) == [lacking.PICKUPS] and are_amounts and not has_loads:
        ways.append(remedy("take it for the loads, if nothing is delivered", load_column=next(iter(lacked))))
    named = joined(
        f"{listed((name for name in lacked if lacked[name] == rule), 12)} ({rule})"
        for rule in list(dict.fromkeys(lacked.values()))[:12]
    )
    raise InputError(f"The file states what mtsp cannot plan for: {named}.", *ways)


def _lost(
    others: Columns, reading: Reading, given: Mapping[str, Any], team: tuple[str, ...], measures: list[str]
) -> list[str]:
    """Those of the unused columns that may hold a rule. Each is a question, until an option rules it out."""
    options, lost = reading.options, []
    named = {option for option in RULE_COLUMNS if getattr(options, option)}
    is_changed = named or options.ignore or given.keys() & {"windows", *_OPTION_OF}
    plain = rule_columns(replace(reading, options=ReadOptions()), team, tuple(measures)) if is_changed else {}
    if named & set(WINDOW_COLUMNS.values()):  # Whole windows and their ends exclude each other.
        named |= {*WINDOW_COLUMNS.values()} if options.window_column else {"window_column"}
    for title, cells in others.items():
        ways = {WINDOW_COLUMNS[part]: words for part, words in may_hold_windows(title, cells).items()}
        ways |= {"service_column": "the time at a stop"} if may_hold_service(title, cells) else {}
        ways |= {"salesman_column": "a stop's salesman"} if may_hold_salesmen(title, cells, team) else {}
        by_default = [option for option, own in plain.items() if title in own]
        is_limited = any(not one or are_alike(one, measure_in(title)) for one in measures) or (
            bool(measures) and plain.get("load_column") == [title]
        )
        meant = [option for option in (*ways, *by_default) if option != "load_column" or is_limited]
        # A value that the user gives takes a column's place. It leaves out no rule.
        meant = [one for one in meant if _rule_of(one) not in given or _is_off(given[_rule_of(one)])]
        asked = [one for one in meant if one in ways and one not in named and _rule_of(one) not in given]
        if asked and not (by_default or options.ignores(title)):
            answers = {ways[option]: {option: title} for option in asked} | {"no rule": {"ignore": title}}
            what = "names" if asked == ["salesman_column"] else "times"
            raise AmbiguousError(f"What are the {what} in {quoted(title)}?", answers)
        lost += [title] if meant else []
    return lost


def _rule_of(option: str) -> str:
    return next((rule for rule, own in _OPTION_OF.items() if own == option), "windows")


def _ask_for_loads(capacity: list[str], loads: dict[str, str], unlimited: list[str], rest: Columns) -> None:
    """A capacity without a load binds nothing only where no column could be that load."""
    spare = [one for one in capacity if not any(are_alike(one, measure) for measure in loads)]
    if not spare or (len(spare) == len(unlimited) == 1 and "" in (*spare, *unlimited)):
        return
    titles = [title for title, cells in rest.items() if may_hold_loads(title, cells)]
    if not (titles or unlimited) or (loads and spare == [""]):
        return
    measure = next(filter(None, spare), "")
    # Kilograms are no pallets, whatever the user answers.
    renamed = [loads[one] for one in unlimited if not any(are_alike(one, kind) for kind in UNITS_OF)]
    answers: dict[str, dict[str, Any]] = {
        title: {"load_column": naming({m: t for m, t in loads.items() if t != title} | {measure: title})}
        for title in [*renamed, *titles][:3]
    }
    if loads and not unlimited:
        answers["there is no such load"] = {"ignore": ",".join(titles)}
    else:
        answers["do without loads" if loads else "there are no loads"] = {"loads": False}
    question = f"A capacity is in {quoted(measure)}, but the loads are in {listed(loads.values())}."
    raise AmbiguousError(question if loads else _NO_LOADS, answers)


def _is_off(choice: object) -> bool:
    return isinstance(choice, bool | int | float | tuple | dict) and not choice


def _unknown_names(reading: Reading) -> list[str]:
    known = {
        name.casefold()
        for name in (
            *reading.titles,
            *reading.places.columns,
            *reading.unread,
            *reading.places.left_out,
            BASE_WINDOW,
        )
    }
    names = (
        part.strip()
        for whole in reading.options.ignore
        if whole.casefold() not in known
        for part in whole.split(",")
    )
    unknown = [name for name in names if name.casefold() not in known]
    return (
        [f"Nothing that states a rule is called {listed(unknown)}, so there is nothing to ignore."]
        if unknown
        else []
    )
