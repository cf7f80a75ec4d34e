"""What each column of the stops means. One that states a rule is used, refused, or ignored on purpose."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from mtsp.io.read.options import (
    NO_COLUMN,
    AmbiguousError,
)
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules import lacking
from mtsp.io.read.rules.day_titles import capacity_fit
from mtsp.io.read.rules.finding import Titles, finders, sort_out
from mtsp.io.read.rules.for_all import stated_for_all
from mtsp.io.read.rules.unused import ask_for_loads, is_off, lost_columns, refuse_lacked, unknown_names
from mtsp.model.measures import checked_capacity
from mtsp.model.rules.team import as_salesman
from mtsp.support.words import joined, quoted

_FROM_THE_READER = ("Sheet", "Team")
_CAPTIONS = {
    "service": "Time at a stop",
    "loads": "Loads",
    "pickups": "Pickups",
    "kinds": "Pickup or delivery",
    "pairs": "Pairs",
    "needs": "Needs",
    "windows": "Windows",
    "assigned": "Fixed salesman",
}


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


def stated_in(reading: Reading, given: Mapping[str, Any]) -> Stated:
    """`given` are the user's choices, which take the place of columns."""
    team = list(map(as_salesman, given.get("team", reading.team)))
    claimed, lacked, for_all, shared, columns = sorted_out = sort_out(reading, team)
    for_all = {
        "capacity": reading.capacity,
        "allow_unserved": reading.places.allow_unserved or None,
    } | for_all
    limits = (given.get("capacity", for_all["capacity"]), *(member.capacity for member in team))
    capacities = [checked_capacity("A capacity", one) or {} for one in limits]
    measures = [name for one in capacities for name in one]

    replaced = given.keys() - {"assigned"} | ({"pickups"} if given.get("loads") is False else set())
    replaced |= {"kinds"} if {"pairs", "pickups"} <= replaced else set()
    # Priorities bind nothing while every stop is served, so a doubt about them can wait.
    idle = set() if given.get("allow_unserved", for_all["allow_unserved"]) else {"priorities"}
    found = Titles()
    for rule, find in finders(reading, sorted_out, team, measures, found).items():
        found[rule] = {}
        with suppress(*((AmbiguousError,) if rule in idle else ())):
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
    refuse_lacked({**reading.unread, **lacked}, reading)
    settled = (*used, *shared, *lacked, *claimed)
    others = {title: cells for title, cells in reading.places.columns.items() if title not in settled}
    lost = lost_columns(others, reading, given, team, measures)
    # A value that the user gives takes a column's place. It leaves out no rule.
    kept = {rule for rule in replaced if rule not in given or not is_off(given[rule])} | idle
    kept -= {"pickups"} if given.get("loads") is False else set()
    lost += [title for title, rule in claimed.items() if title not in used and rule not in kept]
    if "loads" not in given and reading.options.load_column != NO_COLUMN:
        spare = {title: cells for title, cells in rest.items() if title not in lost}
        ask_for_loads(found, capacities, spare, given)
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
    if idle and not (found["priorities"] or "priorities" in given or reading.options.priority_column):
        ranks = (title for title, rule in claimed.items() if rule in idle)
        named["Several columns could be priorities"] = [t for t in ranks if not reading.options.ignores(t)]
    named["For all"] = [title for title, rule in shared.items() if rule]
    facts |= {what: joined(map(quoted, titles)) for what, titles in named.items() if titles}
    ignored = {title: cells for title, cells in others.items() if reading.options.ignores(title)}
    left_out = [*reading.unread, *lacked, *lost, *stated_for_all(reading, ignored)[1]]
    if given.get("windows") is False and any(member.shift for member in team):
        left_out.append("shifts")
    for_all = {name: value for name, value in for_all.items() if value is not None}
    return Stated(found, for_all, facts, left_out, unknown_names(reading))
