"""What is delivered, what is collected, and what goes from one stop to another."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.columns import Stated
from mtsp.io.read.rules.loads import read_loads
from mtsp.io.read.rules.pairs import Signs, read_pairs, signs_in
from mtsp.io.read.rules.pickups import collectors
from mtsp.model.problem import Problem
from mtsp.support.arrays import Floats
from mtsp.support.errors import InputError
from mtsp.support.messages import Note, remedy
from mtsp.support.words import listed, quoted

Amounts = dict[str, Floats]
"""By measure and place."""


def with_goods(
    reading: Reading, problem: Problem, stated: Stated, given: Mapping[str, Any], notes: list[str]
) -> Problem:
    """`problem` has its team, which decides which places are stops."""
    titles, capacity = stated.titles, given.get("capacity")
    signs = signs_in(reading, titles["kinds"].values(), titles["pickups"].values(), titles["loads"].values())
    has_a_depot = bool(reading.depots) or "depot" in given
    pairs = read_pairs(reading, problem, titles["pairs"], signs, has_a_depot=has_a_depot)
    is_limited = capacity not in (None, {}, "") or any(member.capacity for member in problem.team)

    def amounts(rule: str, receivers: set[int]) -> Amounts:
        found, is_named = {}, reading.options.load_column or reading.options.pickup_column
        for measure, title in titles[rule].items():
            # Without a capacity, a column that is no load after all only travels along.
            with suppress(*(() if is_limited or is_named else (InputError,))):
                heard = notes if is_limited and rule == "loads" and not (pairs or titles["pickups"]) else []
                found[measure] = np.array(read_loads(reading, problem, title, measure, heard, receivers))
        return found

    loads, pickups = amounts("loads", set(pairs.values())), amounts("pickups", set())
    collecting = collectors(reading, titles["kinds"].values(), with_loads=bool(loads) and not pickups)
    _collect(loads, pickups, collecting)
    if _are_carried(reading, stated, loads, pickups, pairs, signs):
        _collect(loads, pickups, set(pairs) - set(pairs.values()) - collecting)
        _unload_only_once(problem, stated, loads, pickups, pairs)
    goods: dict[str, Any] = {
        "loads": loads,
        "pickups": {measure: own for measure, own in pickups.items() if own.any()},
    }
    fields = {rule: given.get(rule, own) for rule, own in (goods | {"pairs": pairs}).items()}
    problem = problem.replace(**fields, capacity=None)
    problem = problem.replace(capacity=capacity) if problem.loads or problem.pickups else problem
    day = problem.day
    unlimited = [name for k, name in enumerate(day.measures) if np.isinf(day.capacity[:, k]).all()]
    if unlimited and "loads" not in given:
        what = f"in {listed(unlimited)} " if any(unlimited) else ""
        notes.append(Note(f"No capacity {what}is known, so any load fits.", remedy("give one", capacity=...)))
    return problem


def _collect(loads: Amounts, pickups: Amounts, places: set[int]) -> None:
    """At these places, a load is what is collected, unless a column of pickups has that."""
    for measure, own in loads.items():
        collected = pickups.setdefault(measure, np.zeros_like(own))
        moved = [place for place in places if not collected[place]]
        collected[moved], own[moved] = own[moved], 0


def _are_carried(
    reading: Reading, stated: Stated, loads: Amounts, pickups: Amounts, pairs: dict[int, int], signs: Signs
) -> bool:
    """Whether the loads in the rows of pairs are the pairs' own goods, and not the base's."""
    firsts, seconds, titles = list(pairs), list(pairs.values()), stated.titles
    if not any(own[[*firsts, *seconds]].any() for own in loads.values()):
        return False
    if reading.options.pair_loads:
        return reading.options.pair_loads == "carried"
    if titles["kinds"] or signs.negative or "shared" in titles["pairs"]:
        return True
    is_repeated = all(
        np.allclose(own[seconds], _received(pickups[measure], pairs)[seconds])
        for measure, own in loads.items()
        if measure in pickups
    )
    if any(own.any() for own in pickups.values()) and not (is_repeated and loads.keys() & pickups):
        return False
    raise AmbiguousError(
        f"The stops of pairs have loads in {listed(titles['loads'].values())}. Where do those come from?",
        {"from the pair's first stop": {"pair_loads": "carried"}, "from the base": {"pair_loads": "base"}},
    )


def _unload_only_once(
    problem: Problem, stated: Stated, loads: Amounts, pickups: Amounts, pairs: dict[int, int]
) -> None:
    """A pair's amount may stand in either of its rows, or in both."""
    givers = np.bincount(list(pairs.values()), minlength=problem.size)
    for measure, own in loads.items():
        collected = pickups[measure]
        for first, second in pairs.items():
            if givers[second] == 1 and not collected[first]:
                collected[first] = own[second]
        received = _received(collected, pairs)
        for second in np.flatnonzero((givers > 0) & (own > 0) & ~np.isclose(own, received))[:1]:
            name, title = problem.names[second], stated.titles["loads"][measure]
            raise InputError(
                f"{quoted(name)} has {own[second]:g} in {quoted(title)}, "
                f"but {received[second]:g} is collected for it.",
                remedy("bring that from the base as well", pair_loads="base"),
            )
        own[givers > 0] = 0


def _received(collected: Floats, pairs: dict[int, int]) -> Floats:
    return np.bincount(list(pairs.values()), collected[list(pairs)], len(collected)).astype(float)
