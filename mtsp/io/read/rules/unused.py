"""The columns that bring no rule, though they may state one: each is refused, asked about or left out."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mtsp.io.read.options import (
    NO_COLUMN,
    PAIR_COLUMNS,
    RULE_COLUMNS,
    WINDOW_COLUMNS,
    AmbiguousError,
    ReadOptions,
)
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.assignment import may_hold_salesmen
from mtsp.io.read.rules.day import BASE_WINDOW
from mtsp.io.read.rules.day_titles import measure_in
from mtsp.io.read.rules.finding import OPTION_OF, Titles, rule_columns
from mtsp.io.read.rules.loads import are_alike, may_hold_loads, naming
from mtsp.io.read.rules.service import may_hold_service
from mtsp.io.read.rules.titles import Columns
from mtsp.io.read.rules.windows import (
    may_hold_windows,
)
from mtsp.model.measures import UNITS_OF, Capacity
from mtsp.model.salesman import Salesman
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import joined, listed, quoted

_NO_LOADS = "There is a capacity, but no column of loads, such as 'demand'."


def refuse_lacked(lacked: Mapping[str, str], reading: Reading) -> None:
    lacked = {name: rule for name, rule in lacked.items() if not reading.options.ignores(name)}
    if not lacked:
        return
    named = joined(
        f"{listed((name for name in lacked if lacked[name] == rule), 12)} ({rule})"
        for rule in list(dict.fromkeys(lacked.values()))[:12]
    )
    way = remedy(f"plan without {'them' if len(lacked) > 1 else 'it'}", ignore=",".join(lacked))
    raise InputError(f"The file states what mtsp cannot plan for: {named}.", way)


def lost_columns(
    others: Columns, reading: Reading, given: Mapping[str, Any], team: list[Salesman], measures: list[str]
) -> list[str]:
    """Those of the unused columns that may hold a rule. Each is a question, until an option rules it out."""
    options, lost = reading.options, []
    named = {option for option in RULE_COLUMNS if getattr(options, option)}
    is_changed = named or options.ignore or given.keys() & {"windows", "pairs", *OPTION_OF}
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
        meant = [one for one in meant if _rule_of(one) not in given or is_off(given[_rule_of(one)])]
        asked = [one for one in meant if one in ways and one not in named and _rule_of(one) not in given]
        if asked and not (by_default or options.ignores(title)):
            answers = {ways[option]: {option: title} for option in asked} | {"no rule": {"ignore": title}}
            what = "names" if asked == ["salesman_column"] else "times"
            raise AmbiguousError(f"What are the {what} in {quoted(title)}?", answers)
        lost += [title] if meant else []
    return lost


def _rule_of(option: str) -> str:
    other = "pairs" if option in PAIR_COLUMNS.values() else "windows"
    return next((rule for rule, own in OPTION_OF.items() if own == option), other)


def ask_for_loads(found: Titles, capacities: list[Capacity], rest: Columns, given: Mapping[str, Any]) -> None:
    """Where a capacity limits nothing, one of the `rest` may be its load."""
    loads, measures = found["pickups"] | found["loads"], [name for one in capacities for name in one]
    unlimited = [measure for measure in loads if not any(are_alike(measure, one) for one in measures)]
    for one in capacities:
        _ask_for_a_measure(list(one), loads, unlimited, rest)
    spare = [title for title, cells in rest.items() if may_hold_loads(title, cells)] if measures else []
    if spare and found["pickups"] and not found["loads"]:
        answers = {title: {"load_column": title} for title in spare[:3]}
        raise AmbiguousError(
            "There are pickups. Does a column hold what is delivered?",
            answers | {"nothing is delivered": {"load_column": NO_COLUMN}},
        )
    if measures and "capacity" in given and not (loads or "pickups" in given):
        raise InputError(_NO_LOADS, remedy("name it", load_column=...))


def _ask_for_a_measure(
    capacity: list[str], loads: dict[str, str], unlimited: list[str], rest: Columns
) -> None:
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


def is_off(choice: object) -> bool:
    return isinstance(choice, bool | int | float | tuple | dict) and not choice


def unknown_names(reading: Reading) -> list[str]:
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
