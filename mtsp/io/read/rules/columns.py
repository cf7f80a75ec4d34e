"""What each column of the stops means. One that states a rule is used, refused, or ignored on purpose."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from mtsp.io.read.options import NO_COLUMN, WINDOW_COLUMNS, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.assignment import salesman_column
from mtsp.io.read.rules.day import BASE_WINDOW
from mtsp.io.read.rules.day_titles import capacity_fit
from mtsp.io.read.rules.for_all import stated_for_all
from mtsp.io.read.rules.loads import load_columns, may_hold_loads
from mtsp.io.read.rules.service import may_hold_service, service_column
from mtsp.io.read.rules.titles import Columns
from mtsp.io.read.rules.windows import may_hold_windows, window_columns
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.measures import checked_capacity
from mtsp.model.rules.team import as_salesman
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import joined, listed, quoted

_RULE_OF = {"service_column": "service", "load_column": "loads"} | dict.fromkeys(
    WINDOW_COLUMNS.values(), "windows"
)
_RULE_OF["salesman_column"] = ""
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

    windows = {} if "windows" in given else window_columns(reading, columns)
    service = None if "service" in given else service_column(reading, columns)
    salesman = salesman_column(reading, columns, tuple(member.name for member in team))
    loads = {} if "loads" in given else load_columns(reading, columns, measures)
    used = {service, salesman, *loads.values(), *windows.values()}
    rest = {title: cells for title, cells in columns.items() if title not in used}

    lacked |= {
        title: lacking.LIMIT
        for title, rule in shared.items()
        if not rule and (loads or not capacity_fit(title))
    }
    moot = {lacking.PRIORITIES: not given.get("allow_unserved")}
    moot |= {lacking.PICKUPS: "loads" in given, lacking.SECOND_WINDOW: "windows" in given}
    lacked = {title: rule for title, rule in lacked.items() if title not in used and not moot.get(rule)}
    _refuse({**reading.unread, **lacked}, reading, has_loads=bool(loads))
    _ask_about(rest, reading, given)
    if measures and not (loads or "loads" in given or reading.options.load_column):
        _ask_for_loads(rest, is_insisted_on="capacity" in given)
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
    left_out = [*reading.unread, *lacked, *_left_out(reading, given, used, is_limited=bool(measures))]
    if given.get("windows") is False and any(member.shift for member in team):
        left_out.append("shifts")
    for_all = {name: value for name, value in for_all.items() if value is not None}
    return Stated(service, salesman, loads, windows, for_all, facts, left_out, _unknown_names(reading))


def rule_columns(
    reading: Reading, team: tuple[str, ...] = (), measures: tuple[str, ...] = ()
) -> dict[str, list[str]]:
    """Their titles, by the reading option that would name them. Those in doubt are missing."""
    _, columns = _sorted_out(reading)
    finders: list[Callable[[], Mapping[str, list[str | None]]]] = [
        lambda: {"service_column": [service_column(reading, columns)]},
        lambda: {"salesman_column": [salesman_column(reading, columns, team)]},
        lambda: {"load_column": list(load_columns(reading, columns, measures).values())},
        lambda: {WINDOW_COLUMNS[part]: [title] for part, title in window_columns(reading, columns).items()},
    ]
    found: dict[str, list[str]] = {}
    for find in finders:
        with suppress(InputError):
            found |= {option: own for option, titles in find().items() if (own := list(filter(None, titles)))}
    return found


def _sorted_out(reading: Reading) -> tuple[dict[str, str], Columns]:
    """The rules that we lack, by title. And the columns that are neither among those nor ignored."""
    places = cache(lambda: set(map(label_key, (*reading.places.names, *reading.ids))))
    columns = reading.places.columns
    rules = {
        title: lacking.lacked_by_stops(lacking.TitledCells(title, cells, places))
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
    if (
        list(lacked.values()) == [lacking.PICKUPS]
        and not has_loads
        and lacked.keys() <= reading.places.columns.keys()
    ):
        ways.append(remedy("take it for the loads, if nothing is delivered", load_column=next(iter(lacked))))
    named = joined(f"{quoted(name)} ({rule})" for name, rule in list(lacked.items())[:12])
    raise InputError(f"The file states what mtsp cannot plan for: {named}.", *ways)


def _ask_about(rest: Columns, reading: Reading, given: Mapping[str, Any]) -> None:
    """Of the columns that are left, one may still hold a rule. Naming a rule's column settles that."""
    options = reading.options
    has_windows = "windows" in given or any(getattr(options, option) for option in WINDOW_COLUMNS.values())
    for title, cells in rest.items():
        answers: dict[str, dict[str, str]] = {}
        if not has_windows:
            answers |= {
                words: {WINDOW_COLUMNS[part]: title} for part, words in may_hold_windows(title, cells).items()
            }
        if not ("service" in given or options.service_column) and may_hold_service(title, cells):
            answers["the time at a stop"] = {"service_column": title}
        if answers:
            raise AmbiguousError(
                f"What are the times in {quoted(title)}?", answers | {"no rule": {"ignore": title}}
            )


def _ask_for_loads(rest: Columns, *, is_insisted_on: bool) -> None:
    """A file's capacity binds nothing where no column could be a load."""
    question = "There is a capacity, but no column of loads, such as 'demand'."
    if titles := [title for title, cells in rest.items() if may_hold_loads(title, cells)]:
        answers: dict[str, dict[str, Any]] = {title: {"load_column": title} for title in titles[:3]}
        raise AmbiguousError(question, answers | {"there are no loads": {"loads": False}})
    if is_insisted_on:
        raise InputError(question, remedy("name it", load_column=...))


def _left_out(
    reading: Reading, given: Mapping[str, Any], used: set[str | None], *, is_limited: bool
) -> list[str]:
    """The columns that would count, had the user not asked to do without them."""
    options = reading.options
    off = {
        option
        for option, rule in _RULE_OF.items()
        if _is_off(given.get(rule)) or getattr(options, option) == NO_COLUMN
    }
    if not (off or options.ignore):
        return []
    plain = Reading(reading.places, reading.format, ids=reading.ids)
    titles = [
        title
        for option, own in rule_columns(plain).items()
        for title in own
        if (option in off or options.ignores(title)) and (is_limited or option != "load_column")
    ]
    titles += filter(options.ignores, stated_for_all(plain, reading.places.columns)[1])
    return [title for title in titles if title not in used]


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
