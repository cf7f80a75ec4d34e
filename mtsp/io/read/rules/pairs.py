"""Which stop's goods go to which: by a column that names the other stop, or by an order's number."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from mtsp.io.read.options import NO_COLUMN, PAIR_COLUMNS, AmbiguousError
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import ONLY_A_REMARK, TitledCells, has_word, says_nothing
from mtsp.io.read.rules.pickups import collectors, names_pickups
from mtsp.io.read.rules.titles import Columns, is_an_order, named_column
from mtsp.io.read.tables.numbers import is_gap, is_number
from mtsp.io.read.tables.shapes import is_nought, label_key
from mtsp.io.read.tables.words import DEPOT, ID, is_axis
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, words_of
from mtsp.support.words import listed, quoted

_DELIVER_TO = Vocabulary(
    "deliverto deliversto deliveryto deliverat dropoffat dropat unloadat liefernan lieferungan livrerà "
    "entregara entregaren"
)
_WAYS = {
    "to": Vocabulary(
        " ".join(_DELIVER_TO.words) + " dropoff drop destination deliveryindex deliverynode deliverystop"
    ),
    "from": Vocabulary("pickup pickupfrom pickupat collectfrom collectat pickupindex abholenbei"),
    "shared": Vocabulary("pair paired partner sibling"),
}
LINK = Vocabulary(
    " ".join(word for way in _WAYS.values() for word in way.words)
    + " predecessor successor precedence precedes follow follows after before depends with same"
)
PAIR = Vocabulary("pair pairid shipment shipmentid")
_JOB = Vocabulary("request job ride trip parcel package tracking transport")
_ANSWERS = {"to": "where this row's goods go", "from": "where they come from"}


class Signs(NamedTuple):
    """What tells a pair's first stop from its second."""

    collecting: set[int]
    negative: set[int]
    """The places with a load below 0, which receive that much."""

    def firsts(self, group: Sequence[int]) -> list[int]:
        if self.negative.intersection(group):
            return [place for place in group if place not in self.negative]
        return [place for place in group if place in self.collecting]


def signs_in(
    reading: Reading, kinds: Collection[str], pickups: Collection[str], loads: Collection[str]
) -> Signs:
    """All three are titles."""
    columns = reading.places.columns
    collecting = {k for title in pickups for k, cell in enumerate(columns[title]) if not says_nothing(cell)}
    negative = {
        k
        for title in loads
        for k, cell in enumerate(columns[title])
        if cell.startswith(("-", "−")) and not is_nought(cell)
    }
    return Signs(collectors(reading, kinds) or collecting, negative)


def names_links(title: str) -> bool:
    return any(title in _WAYS[way] for way in _ANSWERS)


def holds_links(column: TitledCells) -> bool:
    """Whether its cells name other stops."""

    def is_a_place(cell: str) -> bool:
        return _key(cell) in column.places()

    if is_axis(column.title) or (names_pickups(column.title) and column.mostly(is_number)):
        return False
    if column.has(ONLY_A_REMARK) and not column.has(_DELIVER_TO):
        return False
    if column.has(_DELIVER_TO):
        return any(is_a_place(c) and c != name for c, name in zip(column.cells, column.names, strict=True))
    if column.is_time or DEPOT.score(column.title):
        return False
    if column.has(LINK):
        is_sparse = len(column.said) < len(column.cells) - 1 or column.has(_WAYS["shared"])
        is_by_name = not (column.mostly(is_number) or any(map(str.__eq__, column.cells, column.names)))
        return (is_sparse or is_by_name) and column.mostly(is_a_place) and not _is_twice_each(column)
    # Under any title, a few cells that name other stops.
    if 2 * column.cells.count("") < len(column.cells) or any(map(str.__eq__, column.cells, column.names)):
        return False
    return all(len(cell) > 1 and not is_number(cell) and is_a_place(cell) for cell in column.said)


def pair_columns(reading: Reading, links: Columns, others: Columns, signs: Signs) -> dict[str, str]:
    """By what they hold: where goods go `to`, where they come `from`, or a number that is `shared`."""
    given = {way: getattr(reading.options, option) for way, option in PAIR_COLUMNS.items()}
    others = _with_names(reading, others)
    if any(given.values()):
        return {
            way: wanted if wanted in others else named_column(reading, wanted, "a column of pairs")
            for way, wanted in given.items()
            if wanted not in (None, NO_COLUMN)
        }
    found = dict[str, str]()
    for title in links:
        way = _way_of(title)
        if way is None or found.setdefault(way, title) != title:
            answers = {words: {PAIR_COLUMNS[way]: title} for way, words in _ANSWERS.items()}
            raise AmbiguousError(
                f"{quoted(title)} names other stops. If one salesman serves both, which are they?",
                answers | {"no rule": {"ignore": title}},
            )
    for title, cells in others.items():
        # Where goods are collected, this title means a stop, however badly it is spelt.
        if title in _DELIVER_TO and not all(says_nothing(cells[place]) for place in signs.collecting):
            found.setdefault("to", title)
    return found or _by_number(reading, others, signs)


def _way_of(title: str) -> str | None:
    """None where the title does not tell."""
    words = words_of(title)
    if (
        len(words) > 1
        and words[-1] in _ANSWERS
        and (names_pickups(words[0]) or words[0].startswith("deliver"))
    ):
        return words[-1]
    ways = [way for way, known in _WAYS.items() if has_word(title, known)]
    return "shared" if "shared" in ways else ways[0] if len(ways) == 1 else None


def _with_names(reading: Reading, columns: Columns) -> Columns:
    """An order's number may be all the name that its two stops have."""
    title = reading.facts.get("Names")
    is_usable = title in reading.titles and not reading.options.ignores(title or "")
    return {**columns, title: reading.places.names} if title and is_usable else columns


def _by_number(reading: Reading, columns: Columns, signs: Signs) -> dict[str, str]:
    doubts = []
    for title, cells in sorted(columns.items(), key=lambda column: column[0] not in PAIR):
        if title in PAIR and _is_twice_each(TitledCells(title, cells)):
            return {"shared": title}
        if not (signs.collecting or signs.negative):
            continue
        groups = _groups(reading, cells)
        mixed = [group for group in groups if 0 < len(signs.firsts(group)) < len(group)]
        rest = " ".join(word for word in words_of(title) if word not in ID and word != "reference")
        if mixed and (is_an_order(title) or rest in PAIR or rest in _JOB):
            return {"shared": title}
        is_a_key = ID.score(title) or title not in reading.places.columns
        if len(mixed) == len(groups) > 0 and is_a_key and not ONLY_A_REMARK.score(rest.replace("name", "")):
            doubts.append(title)
    if doubts:
        raise AmbiguousError(
            f"Pickups and deliveries are alike in {quoted(doubts[0])}. Where do the collected goods go?",
            {"to that delivery": {"pair_column": doubts[0]}, "to the base": {"pair_column": NO_COLUMN}},
        )
    return {}


def read_pairs(
    reading: Reading, problem: Problem, titles: Mapping[str, str], signs: Signs, *, has_a_depot: bool
) -> dict[int, int]:
    """For each first stop, the second. Without a depot of its own, a table's first place is taken for one."""
    pairs, stops = dict[int, int](), set(problem.crew.stops.tolist())
    columns = _with_names(reading, reading.places.columns)
    for way, title in titles.items():
        try:
            if way == "shared":
                found = _sharing(reading, TitledCells(title, columns[title]), signs)
            else:
                found = [link if way == "to" else link[::-1] for link in _links(reading, columns[title])]
            for first, second in found:
                if not has_a_depot and first == problem.depot and first in signs.collecting:
                    raise InputError(
                        f"the first row, {quoted(problem.names[first])}, is a pickup, "
                        "but is taken for the depot. Add a row for the depot, or mark that one."
                    )
                if first not in stops and way != "to":  # What comes from a base is a delivery like any other.
                    continue
                if pairs.setdefault(first, second) != second:
                    seconds = listed(problem.names[place] for place in (pairs[first], second))
                    raise InputError(
                        f"the goods of {quoted(problem.names[first])} go to {seconds}. "
                        "Give that pickup a row for each delivery."
                    )
        except InputError as error:
            complaint = f"In {quoted(title)}, {error.message.text}"
            raise InputError(complaint, remedy("plan without that column", ignore=title)) from error
    return pairs


def _links(reading: Reading, cells: Sequence[str]) -> list[tuple[int, int]]:
    """Each place with the one that its cell names: by its name, or else by its id."""
    names, links = reading.places.names, []
    lookups = [
        _places_by(names),
        _places_by(list(map(_key, names))),
        _places_by(list(map(_key, reading.ids))),
    ]
    for place, cell in enumerate(cells):
        found = lookups[0].get(cell) or lookups[1].get(_key(cell)) or lookups[2].get(_key(cell), [])
        is_empty = says_nothing(cell) or cell == "-1" or (cell in DEPOT and not found)
        if found == [place] or (is_empty and found in ([], [reading.places.depot])) or not cell:
            continue
        if len(found) != 1:
            fault = f"the name of {len(found)} places" if found else "none of the places"
            raise InputError(f"{quoted(names[place])} has {quoted(cell)}, which is {fault}.")
        links.append((place, found[0]))
    return links


def _sharing(reading: Reading, column: TitledCells, signs: Signs) -> list[tuple[int, int]]:
    groups = _groups(reading, column.cells)
    pairs = []
    for group in groups or [list(link) for link in _links(reading, column.cells)]:
        firsts = signs.firsts(group)
        if len(firsts) in (0, len(group)) and (column.has(_WAYS["shared"]) or not any(signs)):
            raise InputError(
                f"{listed(reading.places.names[place] for place in group)} belong together, but nothing says "
                "which comes first. Add a column 'type', with pickup or delivery."
            )
        pairs += [(first, second) for first in firsts for second in group if second not in firsts][:200]
    return pairs


def _groups(reading: Reading, cells: Sequence[str]) -> list[list[int]]:
    """The rows that share a cell. A delivery and a pickup at one place are an exchange, and no pair."""
    points = reading.places.coordinates
    return [
        group
        for cell, group in _places_by(list(map(_key, cells))).items()
        if len(group) > 1
        and not is_gap(cell)
        and (points is None or (points[group] != points[group[0]]).any())
    ]


def _is_twice_each(column: TitledCells) -> bool:
    said = [cell for cell in column.cells if not says_nothing(cell)]
    return {len(group) for group in _places_by(said).values()} == {2} and (
        len(said) > 2 or column.has(_WAYS["shared"])
    )


def _places_by(keys: Sequence[str]) -> dict[str, list[int]]:
    places = defaultdict(list)
    for place, key in enumerate(keys):
        places[key].append(place)
    return dict(places)


def _key(cell: str) -> str:
    """Beside empty cells, pandas saves the id 7 as 7.0."""
    return label_key(cell).removesuffix(".0")
