"""Which columns hold what is collected, and which say whether a row is a pickup or a delivery."""

import re
from collections.abc import Collection

from mtsp.io.read.options import AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import TitledCells, has_word
from mtsp.io.read.rules.day_titles import NO_LOAD, load_fit, measure_in
from mtsp.io.read.rules.loads import are_alike, named_loads, naming, unit_of
from mtsp.io.read.rules.titles import Columns
from mtsp.io.read.tables.numbers import is_number
from mtsp.io.read.tables.words import ID, KIND, NO, YES, is_axis
from mtsp.model.measures import UNITS_OF
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, words_of
from mtsp.support.words import listed, quoted

PICKUP = Vocabulary(
    "pickup pickups backhaul abholung abholmenge collecte ramassage enlèvement recogida coleta ritiro "
    "ophalen 取货 取货量 集荷",
    "pick collect collection collected return returns empties leergut retoure retouren abholen",
)
_TASK = Vocabulary("action operation task job activity service direction")
_LETTERS = ({"p", "d"}, {"pu", "do"}, {"c", "d"})
_COLLECTING = Vocabulary("p pu c")
_DELIVERING = Vocabulary("delivery deliver drop dropoff lieferung livraison entrega")
_BOTH = Vocabulary("both exchange swap tausch")
_COUNTED = Vocabulary("empties leergut")
_AMOUNT = re.compile(r"\[?-?\d[\d.,]*\]?(?: ?[^\W\d]+[3³]?)?(?:$|[,;] | \+ )")


def names_pickups(title: str) -> bool:
    """`Return weight` and `To collect` do. `Cash to collect` and `Pick list` do not."""
    if has_word(title, PICKUP):
        return not (is_axis(title) or NO_LOAD.score(title) or _rest(title) in ID)
    is_bare = words_of(title)[:1] == ("to",) and not _rest(title)
    return bool(PICKUP.score(title) and (is_bare or load_fit(_rest(title))))


def names_kinds(title: str) -> bool:
    return bool(KIND.score(title) or has_word(title, _TASK)) or words_of(title) in (("p", "d"), ("pd",))


def holds_kinds(column: TitledCells) -> bool:
    """Such as a type that is Pickup or Delivery, or a tick for each pickup."""
    said = set(column.said)
    kinds = {cell.casefold() for cell in said} - {"depot"}
    if names_kinds(column.title) and column.differs:
        return any(map(_is_a_pickup, said)) or kinds in _LETTERS
    if len(kinds) == 2 and any(map(_is_a_pickup, kinds)) and any(kind in _DELIVERING for kind in kinds):
        return True
    is_asked = column.title.endswith("?") or words_of(column.title)[:1] == ("is",)
    are_ticks = all(cell in YES and (is_asked or not is_number(cell)) for cell in said)
    return are_ticks and _rest(column.title) in ("", "is") and names_pickups(column.title)


def holds_pickups(column: TitledCells) -> bool:
    is_amount = column.mostly(lambda cell: cell in YES or _AMOUNT.match(cell))
    return names_pickups(column.title) and not (names_kinds(column.title) or column.is_time) and is_amount


def collectors(reading: Reading, kinds: Collection[str], *, with_loads: bool = False) -> set[int]:
    """The places that the columns `kinds` call a pickup. With one load, a row cannot be both kinds."""
    found = set[int]()
    for title in kinds:
        cells = reading.places.columns[title]
        both = {c for c in set(cells) if c in _BOTH or (PICKUP.score(c) and _DELIVERING.score(c))}
        if both and with_loads:
            raise InputError(
                f"{quoted(reading.places.names[cells.index(min(both))])} has {quoted(min(both))} in "
                f"{quoted(title)}, but only one load. Give what is collected a column of its own, 'pickup'.",
                remedy("take all loads for deliveries", ignore=title),
            )
        mark = _COLLECTING if names_kinds(title) else YES
        own = {cell for cell in set(cells) - both if cell not in NO and (_is_a_pickup(cell) or cell in mark)}
        found |= {place for place, cell in enumerate(cells) if cell in own}
    return found


def pickup_columns(reading: Reading, columns: Columns, loads: Collection[str]) -> dict[str, str]:
    """By measure, which is named as among the `loads`."""
    wanted, found = reading.options.pickup_column, dict[str, str]()
    named = (
        dict.fromkeys(columns, "") if wanted is None else named_loads(reading, wanted, "what is collected")
    )
    for title, given in named.items():
        measure = given or measure_in(_rest(title))
        measure = unit_of(reading, title, measure)
        alike = [one for one in loads if are_alike(one, measure)]
        if not alike and loads and (not measure or set(loads) == {""}):
            is_weighed = any(are_alike(one, kind) for one in loads for kind in UNITS_OF)
            if len(loads) > 1 or (is_weighed and _COUNTED.score(title)):
                answers = {one: {"pickup_column": naming(found | {one: title})} for one in loads if one}
                raise AmbiguousError(
                    f"The loads are in {listed(loads)}. What is {quoted(title)} in?",
                    answers | {"it takes no room": {"ignore": title}},
                )
            alike = list(loads)
        if (other := found.setdefault(next(iter(alike), measure), title)) != title:
            answers = {one: {"pickup_column": one} for one in (other, title)}
            raise AmbiguousError("Several columns could be what is collected.", answers)
    return found


def _is_a_pickup(cell: str) -> bool:
    """Unlike a pickup truck."""
    return bool(PICKUP.score(cell)) and (
        cell in PICKUP or _rest(cell) in ("", "only", "order", "stop", "job")
    )


def _rest(title: str) -> str:
    """What a title says beside that it is about pickups."""
    bare = re.sub(r"\b(m|ft) 3\b", r"\g<1>3", " ".join(words_of(title)))
    return " ".join(word for word in bare.split() if word not in PICKUP and word not in ("to", "up"))
