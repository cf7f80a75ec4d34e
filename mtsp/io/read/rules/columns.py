"""What each column of the stops means. One that states a rule is used, refused, or ignored on purpose."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from mtsp.io.read.options import (
    NO_COLUMN,
    PAIR_COLUMNS,
    RULE_COLUMNS,
    WINDOW_COLUMNS,
    AmbiguousError,
    ReadOptions,
)
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.assignment import may_hold_salesmen, salesman_column
from mtsp.io.read.rules.cells import ONLY_A_REMARK, TitledCells
from mtsp.io.read.rules.day import BASE_WINDOW
from mtsp.io.read.rules.day_titles import capacity_fit, measure_in
from mtsp.io.read.rules.for_all import stated_for_all
from mtsp.io.read.rules.loads import are_alike, load_columns, may_hold_loads, naming
from mtsp.io.read.rules.pairs import holds_links, pair_columns, signs_in
from mtsp.io.read.rules.pickups import holds_kinds, holds_pickups, pickup_columns
from mtsp.io.read.rules.priorities import holds_priorities
from mtsp.io.read.rules.service import may_hold_service, service_column
from mtsp.io.read.rules.skills import holds_needs, needs_columns
from mtsp.io.read.rules.titles import Columns, chosen_column
from mtsp.io.read.rules.windows import (
    further_window_columns,
    holds_a_further_window,
    may_hold_windows,
    window_columns,
)
from mtsp.io.read.tables.shapes import label_key
from mtsp.model.measures import UNITS_OF, checked_capacity
from mtsp.model.rules.team import as_salesman
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import joined, listed, quoted

_OPTION_OF = {"service": "service_column", "assigned": "salesman_column", "loads": "load_column"}
_OPTION_OF |= {"pickups": "pickup_column", "needs": "needs_column", "priorities": "priority_column"}
_NO_LOADS = "There is a capacity, but no column of loads, such as 'demand'."
_FROM_THE_READER = ("Sheet", "Team")
_CAPTIONS = {
    "service": "Time at a stop",
    "loads": "Loads",
    "pickups": "Pickups",
    "kinds": "Pickup or delivery",
    "pairs": "Pairs",
    "needs": "Needs",
    "windows": "Windows",
    "priorities": "Priorities, the greatest first",
    "assigned": "Fixed salesman",
}
Titles = dict[str, dict[str, str]]
"""By rule, and then by measure, by a window's part or by a pair's way."""


class Stated(NamedTuple):
    titles: Titles
    """Of the columns that bring each rule."""
    for_all: dict[str, Any]
    """The choices that the file makes for all salesmen, such as one capacity."""
    facts: dict[str, str]
    left_out: list[str]
    notes: list[str]

    def only(self, rule: str) -> str | None:
        return self.titles[rule].get("")


class _Sorted(NamedTuple):
    claimed: dict[str, str]
    """By title, the rule that a column states beyond doubt, even if it is ignored."""
    lacked: dict[str, str]
    for_all: dict[str, Any]
    shared: dict[str, bool]
    """The columns that are for all salesmen, and whether each holds one usable value."""
    others: Columns
    """Those that are none of these, nor ignored."""


def stated_in(reading: Reading, given: Mapping[str, Any]) -> Stated:
    """`given` are the user's choices, which take the place of columns."""
    team = list(map(as_salesman, given.get("team", reading.team)))
    claimed, lacked, for_all, shared, columns = sorted_out = _sorted_out(reading, team)
    for_all = {
        "capacity": reading.capacity,
        "allow_unserved": reading.places.allow_unserved or None,
    } | for_all
    capacities = [given.get("capacity", for_all["capacity"]), *(member.capacity for member in team)]
    measures = [name for one in capacities for name in checked_capacity("A capacity", one) or ()]

    replaced = given.keys() - {"assigned"} | ({"pickups"} if given.get("loads") is False else set())
    replaced |= {"kinds"} if {"pairs", "pickups"} <= replaced else set()
    if not given.get("allow_unserved", for_all["allow_unserved"]):
        replaced.add("priorities")
    found = Titles()
    for rule, find in _finders(reading, sorted_out, team, measures, found).items():
        found[rule] = {} if rule in replaced else find()
    loads = found["pickups"] | found["loads"]
    used = {title for own in found.values() for title in own.values()}
    rest = {title: cells for title, cells in columns.items() if title not in used}

    lacked |= {
        title: lacking.LIMIT
        for title, rule in shared.items()
        if not rule and (loads or not capacity_fit(title))
    }
    moot = (lacking.CLOSED, lacking.PART_OF_A_DAY) if "windows" in given else ()
    lacked = {title: rule for title, rule in lacked.items() if title not in used and rule not in moot}
    _refuse({**reading.unread, **lacked}, reading)
    settled = (*used, *shared, *lacked, *claimed)
    others = {title: cells for title, cells in reading.places.columns.items() if title not in settled}
    lost = _lost(others, reading, given, team, measures)
    # A value that the user gives takes a column's place. It leaves out no rule.
    kept = {rule for rule in replaced if rule not in given or not _is_off(given[rule])}
    kept -= {"pickups"} if given.get("loads") is False else set()
    lost += [title for title, rule in claimed.items() if title not in used and rule not in kept]
    if "loads" not in given and reading.options.load_column != NO_COLUMN:
        unlimited = [measure for measure in loads if not any(are_alike(measure, one) for one in measures)]
        for one in capacities:
            own = list(checked_capacity("A capacity", one) or ())
            _ask_for_loads(own, loads, unlimited, {t: rest[t] for t in rest if t not in lost})
        spare = [t for t in rest if t not in lost and may_hold_loads(t, rest[t])] if measures else []
        if spare and found["pickups"] and not found["loads"]:
            answers = {title: {"load_column": title} for title in spare[:3]}
            raise AmbiguousError(
                "There are pickups. Does a column hold what is delivered?",
                answers | {"nothing is delivered": {"load_column": NO_COLUMN}},
            )
        if measures and "capacity" in given and not (loads or "pickups" in given):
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
    named = {caption: list(found[rule].values()) for rule, caption in _CAPTIONS.items()}
    named["For all"] = [title for title, rule in shared.items() if rule]
    facts |= {what: joined(map(quoted, titles)) for what, titles in named.items() if titles}
    ignored = {title: cells for title, cells in others.items() if reading.options.ignores(title)}
    left_out = [*reading.unread, *lacked, *lost, *stated_for_all(reading, ignored)[1]]
    if given.get("windows") is False and any(member.shift for member in team):
        left_out.append("shifts")
    for_all = {name: value for name, value in for_all.items() if value is not None}
    return Stated(found, for_all, facts, left_out, _unknown_names(reading))


def rule_columns(
    reading: Reading, team: Sequence[Salesman] = (), measures: tuple[str, ...] = ()
) -> dict[str, list[str]]:
    """Their titles, by the reading option that would name them. Those in doubt are missing."""
    found, by_option = Titles(), dict[str, list[str]]()
    for rule, find in _finders(reading, _sorted_out(reading, team), team, measures, found).items():
        found[rule] = {}
        with suppress(InputError):
            found[rule] = find()
        for part, title in found[rule].items():
            if option := _OPTION_OF.get(rule) or (WINDOW_COLUMNS | PAIR_COLUMNS).get(part.partition(" ")[0]):
                by_option.setdefault(option, []).append(title)
    return by_option


def _finders(
    reading: Reading, sorted_out: _Sorted, team: Sequence[Salesman], measures: Collection[str], found: Titles
) -> dict[str, Callable[[], dict[str, str]]]:
    """For each rule, what gives its titles. Each may rely on what was `found` by those before it."""
    columns, names = sorted_out.others, tuple(member.name for member in team)

    def only(title: str | None) -> dict[str, str]:
        return {"": title} if title else {}

    def numbered(titles: Iterable[str]) -> dict[str, str]:
        return {str(k): title for k, title in enumerate(titles)}

    def claimed(rule: str) -> Columns:
        taken = {title for own in found.values() for title in own.values()}
        return {
            title: reading.places.columns[title]
            for title, own in sorted_out.claimed.items()
            if own == rule and not (title in taken or reading.options.ignores(title))
        }

    def pairs() -> dict[str, str]:
        signs = signs_in(reading, *(found[rule].values() for rule in ("kinds", "pickups", "loads")))
        return pair_columns(reading, claimed("pairs"), columns, signs)

    return {
        "windows": lambda: window_columns(reading, columns) | further_window_columns(claimed("windows")),
        "service": lambda: only(service_column(reading, columns)),
        "assigned": lambda: only(salesman_column(reading, columns, names)),
        "loads": lambda: load_columns(
            reading, columns, measures, has_pickups="pickups" in sorted_out.claimed.values()
        ),
        "kinds": lambda: numbered(claimed("kinds")),
        "pickups": lambda: pickup_columns(reading, claimed("pickups"), found["loads"]),
        "pairs": pairs,
        "needs": lambda: numbered(needs_columns(reading, claimed("needs"))),
        "priorities": lambda: only(
            chosen_column(
                reading, "priority_column", dict.fromkeys(claimed("priorities"), 1), "the priorities"
            )
        ),
    }


def _sorted_out(reading: Reading, team: Sequence[Salesman]) -> _Sorted:
    places = cache(lambda: set(map(label_key, (*reading.places.names, *reading.ids))))
    skills = {label_key(skill) for member in team for skill in member.skills or ()}
    tests: dict[str, Callable[[TitledCells], bool]] = {
        "pairs": holds_links,
        "kinds": holds_kinds,
        "pickups": holds_pickups,
        "needs": lambda column: holds_needs(column, skills),
        "windows": holds_a_further_window,
        "priorities": holds_priorities,
    }
    columns, claimed, lacked = reading.places.columns, dict[str, str](), dict[str, str]()
    for title, cells in columns.items():
        column = TitledCells(title, cells, places, reading.places.names)
        if column.has(ONLY_A_REMARK) and not holds_links(column):
            continue
        if (rule := next((rule for rule, test in tests.items() if test(column)), None)) and column.said:
            claimed[title] = rule
        elif rule := lacking.lacked_by_stops(column):
            lacked[title] = rule
    others = {t: cells for t, cells in columns.items() if not (t in claimed or reading.options.ignores(t))}
    for_all, shared = stated_for_all(reading, others)
    lacked = {title: rule for title, rule in lacked.items() if not shared.get(title)}
    others = {title: cells for title, cells in others.items() if title not in (*lacked, *shared)}
    return _Sorted(claimed, lacked, for_all, shared, others)


def _refuse(lacked: Mapping[str, str], reading: Reading) -> None:
    lacked = {name: rule for name, rule in lacked.items() if not reading.options.ignores(name)}
    if not lacked:
        return
    named = joined(
        f"{listed((name for name in lacked if lacked[name] == rule), 12)} ({rule})"
        for rule in list(dict.fromkeys(lacked.values()))[:12]
    )
    way = remedy(f"plan without {'them' if len(lacked) > 1 else 'it'}", ignore=",".join(lacked))
    raise InputError(f"The file states what mtsp cannot plan for: {named}.", way)


def _lost(
    others: Columns, reading: Reading, given: Mapping[str, Any], team: list[Salesman], measures: list[str]
) -> list[str]:
    """Those of the unused columns that may hold a rule. Each is a question, until an option rules it out."""
    options, lost = reading.options, []
    named = {option for option in RULE_COLUMNS if getattr(options, option)}
    is_changed = named or options.ignore or given.keys() & {"windows", "pairs", *_OPTION_OF}
    plain = rule_columns(replace(reading, options=ReadOptions()), team, tuple(measures)) if is_changed else {}
    if named & set(WINDOW_COLUMNS.values()):  # Whole windows and their ends exclude each other.
        named |= {*WINDOW_COLUMNS.values()} if options.window_column else {"window_column"}
    for title, cells in others.items():
        ways = {WINDOW_COLUMNS[part]: words for part, words in may_hold_windows(title, cells).items()}
        ways |= {"service_column": "the time at a stop"} if may_hold_service(title, cells) else {}
        ways |= (
            {"salesman_column": "a stop's salesman"}
            if may_hold_salesmen(title, cells, [one.name for one in team])
            else {}
        )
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
    other = "pairs" if option in PAIR_COLUMNS.values() else "windows"
    return next((rule for rule, own in _OPTION_OF.items() if own == option), other)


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
