"""The stops' loads, from a column for each measure."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from mtsp.io.read.options import NO_COLUMN, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.day_titles import NO_LOAD, load_fit, measure_in
from mtsp.io.read.rules.titles import Columns, named_column
from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import is_running
from mtsp.io.read.tables.numbers import Numbers, filled_cells, is_gap, is_number
from mtsp.model.measures import UNITS_OF, factor_between, matched
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary
from mtsp.support.words import listed, quoted

PLUS = " + "
"""Between the amounts of an order's items."""
_DO_WITHOUT = remedy("do without loads", loads=False)
_UNIT = re.compile(r"(?<=\d) ?([^\W\d]+[3³]?)\.?$")
_OF_UNITS = Vocabulary("unit uom weightunit einheit unité unidad")
_DELIVERY = Vocabulary("delivery deliveries deliver dropoff drop")
_ORDER = Vocabulary("order")


def load_columns(
    reading: Reading, columns: Columns, capacities: Collection[str] = (), *, has_pickups: bool = False
) -> dict[str, str]:
    """By measure. A column such as `crates` counts if there is no surer one, or if a capacity is named so."""
    wanted, named = reading.options.load_column, dict[str, str]()
    if wanted is None:
        fits = {title: fit for title, cells in columns.items() if (fit := _fit(title, cells))}
        # Elsewhere, this is rather a delivery's number.
        fits |= {
            t: 3 for t, cells in columns.items() if has_pickups and t in _DELIVERY and _amounts_in(cells)
        }
        titles = [
            title
            for title in columns
            if fits.get(title) == max(fits.values(), default=1)
            or any(name and are_alike(name, measure_in(title)) for name in capacities)
        ]
    else:
        named = named_loads(reading, wanted, "a load")
        titles = list(named)
    found: dict[str, str] = {}
    for title in titles:
        measure = named.get(title) or measure_in(title)
        other = found.setdefault(unit_of(reading, title, measure), title)
        if other != title and capacities:
            answers = {one: {"load_column": naming(found | {measure: one})} for one in (other, title)}
            raise AmbiguousError("Several columns could be the same load.", answers)
    return found


def named_loads(reading: Reading, wanted: str, what: str) -> dict[str, str]:
    """The titles in an option such as `weight,m3=Cube`, each with the measure that it is given, if any."""
    named = dict[str, str]()
    for part in [wanted] if wanted in reading.places.columns else wanted.split(","):
        measure, _, title = ("", "", part) if part in reading.places.columns else part.rpartition("=")
        named |= {} if wanted == NO_COLUMN else {named_column(reading, title, what): measure.strip()}
    return named


def unit_of(reading: Reading, title: str, measure: str) -> str:
    """The cells may say what a bare amount or a weight is in."""
    units = filter(None, map(_unit_in, filled_cells(_with_units(reading.places.columns, title))))
    return next(units, measure) if measure in ("", *UNITS_OF) else measure


def naming(loads: Mapping[str, str]) -> str:
    """The `load_column` that gives these titles, each in its measure."""
    return ",".join(
        title if measure in ("", measure_in(title)) else f"{measure}={title}"
        for measure, title in loads.items()
    )


def are_alike(measure: str, other: str) -> bool:
    """As crate and crates are, or kg, t and weight."""
    with suppress(InputError):
        return bool(matched("", {measure: 1}, [other])) and bool(measure) == bool(other)
    return False


def may_hold_loads(title: str, cells: Sequence[str]) -> bool:
    """Of a column whose title does not say so."""
    known = (NO_LOAD, _ORDER, words.ID, words.DEPOT, words.LENGTH, words.KIND)
    is_known = not load_fit(title) and (any(one.score(title) for one in known) or words.is_axis(title))
    return not is_known and _amounts_in(cells) > 0.5


def amount_in(cell: str, measure: str, numbers: Numbers) -> tuple[str, float]:
    """The measure and the amount: NaN for no number, or for one in a unit that is not of that measure."""
    unit, amount = _unit_in(cell), numbers.read(without_unit(cell))
    if not unit:
        return measure, amount
    if not measure or measure in UNITS_OF:
        return unit, amount
    return measure, amount * factor_between(unit, measure)


def without_unit(cell: str) -> str:
    return _UNIT.sub("", cell) if _UNIT.search(cell) else cell


def read_loads(
    reading: Reading, problem: Problem, title: str, measure: str, notes: list[str], receivers: Collection[int]
) -> list[float]:
    """The `receivers` of pairs may have their amounts below 0."""
    cells, amounts, empty = _with_units(problem.columns, title), [0.0] * problem.size, []
    numbers = Numbers(
        lambda: (without_unit(part) for c in cells for part in _parts(c)), reading.options.decimal, None
    )
    stops = set(problem.crew.stops.tolist())
    for place, cell in enumerate(cells):
        amount = sum(amount_in(part, measure, numbers)[1] for part in _parts(cell))
        amount = abs(amount) if place in receivers else amount
        if 0 <= amount < math.inf:
            amounts[place] = amount  # A depot's too: it counts once another place is the depot.
        elif place in stops and is_gap(cell):
            empty.append(problem.names[place])
        elif place in stops:
            name, what = (
                quoted(problem.names[place]),
                f"in {measure}" if measure and _unit_in(cell) else "of at least 0",
            )
            raise InputError(
                f"{name} has {quoted(cell)} in {quoted(title)}, which is no load {what}.",
                _DO_WITHOUT,
            )
    notes += [*numbers.notes, *([f"No load in {quoted(title)}, so 0: {listed(empty)}."] if empty else [])]
    return amounts


def _with_units(columns: Columns, title: str) -> Sequence[str]:
    """A column of units tells what a bare weight or volume is in."""
    units = next((cells for other, cells in columns.items() if other in _OF_UNITS), None)
    if units is None or not (known := UNITS_OF.get(measure_in(title))):
        return columns[title]
    return [
        PLUS.join(f"{part} {unit}" if is_number(part) else part for part in _parts(cell))
        if _unit_in(f"1 {unit}") in known
        else cell
        for cell, unit in zip(columns[title], units, strict=True)
    ]


def _parts(cell: str) -> list[str]:
    return cell.split(PLUS) if PLUS in cell else [cell]


def _unit_in(cell: str) -> str:
    return (
        re.sub("(?<=x)es$|s$", "", unit[1].lower()).replace("³", "3") if (unit := _UNIT.search(cell)) else ""
    )


def _fit(title: str, cells: Sequence[str]) -> int:
    """A load may also be Fragile, or the number of a consignment."""
    if not (fit := load_fit(title)) or _amounts_in(cells) <= (0 if fit > 1 else 0.5):
        return 0
    counted = filled_cells(cells)
    return 2 * fit - 3 * (len(counted) > 4 and is_running(counted) and fit > 1)


def _amounts_in(cells: Sequence[str]) -> float:
    """Their share of the cells that hold something."""
    filled = filled_cells(cells)
    return sum(is_number(without_unit(_parts(cell)[0])) for cell in filled) / max(1, len(filled))
