"""The stops' loads, from a column for each measure."""

import math
import re
from collections.abc import Collection, Iterable

from mtsp.io.read.options import NO_COLUMN, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import load_fit, measure_in
from mtsp.io.read.rules.titles import named_column
from mtsp.io.read.tables.numbers import Numbers, is_gap, is_number
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import listed, quoted

_DO_WITHOUT = remedy("do without loads", load_column=NO_COLUMN)
_UNIT = re.compile(r"(?<=\d) ?([^\W\d]+[3³]?)\.?$")


def load_columns(reading: Reading, capacities: Collection[str] = ()) -> dict[str, str]:
    """By measure. A column such as `crates` counts if there is no surer one, or if a capacity is named so."""
    columns, wanted = reading.places.columns, reading.options.load_column
    if wanted is None:
        fits = {title: fit for title in columns if (fit := load_fit(title)) and _are_amounts(columns[title])}
        named = {name.casefold() for name in capacities} - {""}
        titles = [
            t for t in columns if fits.get(t) == max(fits.values(), default=1) or measure_in(t) in named
        ]
    elif wanted.casefold() == NO_COLUMN:
        titles = []
    else:
        parts = [wanted] if wanted in columns else wanted.split(",")
        titles = list(dict.fromkeys(named_column(reading, part, "a load") for part in parts))
    found: dict[str, str] = {}
    for title in titles:
        measure = measure_in(title) or next(iter(_units(columns[title])), "")
        if (other := found.setdefault(measure, title)) != title:
            answers = {one: {"load_column": one} for one in (other, title)}
            raise AmbiguousError("Several columns could be the same load.", answers)
    return found


def read_loads(
    reading: Reading, problem: Problem, titles: dict[str, str], notes: list[str]
) -> dict[str, list[float]]:
    """`problem` has its team, which decides which places are stops."""
    stops, loads = set(problem.crew.stops.tolist()), {}
    for measure, title in titles.items():
        cells, empty = problem.columns[title], []
        if len(units := _units(cells)) > 1:
            raise InputError(
                f"The loads in {quoted(title)} must all be in one unit, not in {listed(units)}.", _DO_WITHOUT
            )
        bare = [without_unit(cell) for cell in cells]
        numbers = Numbers(bare.copy, reading.options.decimal, None)
        loads[measure] = amounts = [numbers.read(cell) for cell in bare]
        for place in (place for place, amount in enumerate(amounts) if not 0 <= amount < math.inf):
            name, amounts[place] = problem.names[place], 0.0
            if place in stops and not is_gap(cells[place]):
                raise InputError(
                    f"{quoted(name)} has {quoted(cells[place])} in {quoted(title)}, "
                    "which is no load of at least 0.",
                    _DO_WITHOUT,
                )
            empty += [name] * (place in stops)
        notes += [*numbers.notes, *[f"No load in {quoted(title)}, so 0: {listed(empty)}."] * bool(empty)]
    return loads


def without_unit(cell: str) -> str:
    return _UNIT.sub("", cell) if _UNIT.search(cell) else cell


def _units(cells: Iterable[str]) -> list[str]:
    return list({unit[1].lower().removesuffix("s"): None for cell in cells if (unit := _UNIT.search(cell))})


def _are_amounts(cells: tuple[str, ...]) -> bool:
    """A load may also be Fragile, or not yet known."""
    filled = [cell for cell in cells[:200] if not is_gap(cell)]
    return 2 * sum(is_number(without_unit(cell)) for cell in filled) > len(filled)
