"""The columns that state a rule which mtsp lacks. Each is known by its title and by what its cells hold."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from mtsp.io.read.rules.day_titles import (
    MOST,
    NO_LOAD,
    PROMISED,
    capacity_fit,
    is_of_the_past,
    load_fit,
    window_part,
)
from mtsp.io.read.rules.moments import ONLY_A_DATE
from mtsp.io.read.rules.titles import FLEET, SALESMAN, is_cap_on_stops
from mtsp.io.read.tables.numbers import filled_cells, is_gap, is_length, is_number
from mtsp.io.read.tables.shapes import is_nought, label_key
from mtsp.io.read.tables.words import DEPOT, ID, KIND, LENGTH, NO, YES, is_axis
from mtsp.support.times import split_span
from mtsp.support.vocabulary import Vocabulary, words_of

PICKUPS, PAIRS, SKILLS = "goods to collect", "stops that belong together", "skills"
PRIORITIES, LIMIT = "priorities", "a limit"
SECOND_WINDOW, CLOSED, PART_OF_A_DAY = (
    "a second time window",
    "times to avoid",
    "a window without clock times",
)
NO_PAIRS = "Pickups that are paired with deliveries are not supported."
_PICKUP = Vocabulary(
    "pickup pickups backhaul abholung abholmenge collecte ramassage enlèvement recogida coleta ritiro "
    "ophalen 取货 取货量 集荷",
    "pick collect collection collected return returns empties leergut retoure retouren",
)
_TASK = Vocabulary("action operation task job")
_LINK = Vocabulary(
    "deliverto dropoff drop destination pair paired partner sibling predecessor successor precedence "
    "precedes follow follows after before depends with same pickup pickupfrom collectfrom deliveryto"
)
_SHIPMENT = Vocabulary("pair pairid shipment shipmentid")
SKILL = Vocabulary(
    "skill skills vehicletype trucktype requiredvehicle vehiclerequired allowedvehicles allowedvehicle "
    "alloweddrivers qualifikation fahrzeugtyp compétence compétences habilidades 技能",
    "needs need requires requirement requirements qualification qualifications forbidden excluded "
    "anforderung anforderungen",
)
_DAYS = Vocabulary(
    "days weekday weekdays visitdays deliveryday deliverydays deliverydate servicedate visitdate visitday "
    "serviceday servicedays wochentag liefertag liefertage lieferdatum jours dias",
    "day date datum tag tage jour fecha 日期",
)
_WEEKDAY = Vocabulary(
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun "
    "montag dienstag mittwoch donnerstag freitag samstag lundi mardi mercredi jeudi vendredi samedi lunes "
    "martes miércoles jueves viernes sábado"
)
_PLANNED = Vocabulary("planned ship")
_LAST = Vocabulary("last first")
_HALF_DAY = Vocabulary("am pm morning afternoon evening vormittag vormittags nachmittag nachmittags matin")
_NOT = Vocabulary("no not closed blocked except kein keine geschlossen")
_OF_A_ROUTE = Vocabulary("vehicle truck van route tour trip ride travel wait waiting lateness height width")
_OFTEN = Vocabulary("frequency visitsperweek visitsperday häufigkeit fréquence frecuencia")
_PRIORITY = Vocabulary(
    "priority prio importance urgent urgency prize penalty optional mandatory required priorität priorité "
    "prioridad prioridade priorità 优先级"
)
_SECOND = Vocabulary("2 3 4 second 2nd third alt alternative pm afternoon")
_RELEASE = Vocabulary("release")
_BREAK = Vocabulary("break breaks lunch rest pause mittagspause descanso 休息")
_TRIPS = Vocabulary("range battery reload reloads trips reichweite autonomie autonomía")
_LEAST = Vocabulary("min minimum")
_WAY_OF_GOING = Vocabulary("profile mode")
_AREA = Vocabulary("zone zones territory territories")
ONLY_A_REMARK = Vocabulary(
    "note notes comment comments remark remarks instructions phone contact name address"
)


class TitledCells(NamedTuple):
    title: str
    cells: Sequence[str]
    places: Callable[[], Collection[str]] = frozenset
    """The keys of the stops' names and ids."""
    names: Sequence[str] = ()

    def has(self, vocabulary: Vocabulary) -> bool:
        """Also where one of its words is two of the title's, as in `deliver_to`."""
        words = words_of(self.title)
        pairs = (one + other for one, other in pairwise(words))
        return vocabulary.score(self.title) > 1 or any(
            pair in vocabulary.words - vocabulary.doubtful for pair in pairs
        )

    @property
    def said(self) -> list[str]:
        """Some of the cells that are neither empty, nor 0, nor a no."""
        return filled_cells(self.cells, lambda cell: is_nought(cell) or cell in NO or cell == "[]")

    @property
    def differs(self) -> bool:
        return len({label_key(cell) for cell in set(self.cells) if not is_gap(cell)}) > 1

    def mostly(self, test: Callable[[str], object]) -> bool:
        said = self.said
        return 2 * sum(bool(test(cell)) for cell in said) > len(said)


def _is_amount(cell: str) -> bool:
    return cell in YES or re.match(r"\[?-?\d[\d.,]*\]?(?: ?[^\W\d]+[3³]?)?(?:$|[,;] | \+ )", cell) is not None


def _has_digits(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _is_an_extent(cell: str) -> bool:
    return _has_digits(cell) or cell in YES


def _has_pickups(column: TitledCells) -> bool:
    if KIND.score(column.title) or column.has(_TASK):
        kinds = set(column.said)
        return column.differs and (any(cell in _PICKUP for cell in kinds) or kinds == {"P", "D"})
    return _names_pickups(column.title) and not _is_time(column) and column.mostly(_is_amount)


def _names_pickups(title: str) -> bool:
    """`Return weight` does. `Cash to collect` and `Pick list` do not."""
    rest = " ".join(word for word in words_of(title) if word not in _PICKUP and word not in ("to", "up"))
    if TitledCells(title, ()).has(_PICKUP):
        return not (is_axis(title) or NO_LOAD.score(title) or rest in ID)
    return bool(_PICKUP.score(title) and load_fit(rest))


def _has_pairs(column: TitledCells) -> bool:
    if is_axis(column.title):
        return column.has(_LINK) and column.differs
    if column.title in _SHIPMENT and len(set(said := column.said)) > 1 and len(said) == 2 * len(set(said)):
        return True
    if _is_time(column) or column.title in _PICKUP or DEPOT.score(column.title):
        return False
    if column.has(_LINK):
        is_sparse = len(column.said) < len(column.cells) - 1
        return is_sparse and column.mostly(lambda cell: label_key(cell) in column.places())
    # Under any title, a few cells that name other stops.
    if 2 * column.cells.count("") < len(column.cells) or any(map(str.__eq__, column.cells, column.names)):
        return False
    return all(
        len(cell) > 1 and not is_number(cell) and label_key(cell) in column.places() for cell in column.said
    )


def _is_time(column: TitledCells) -> bool:
    return bool(window_part(column.title)[1]) and not column.mostly(str.isalpha)


def _has_a_second_window(column: TitledCells) -> bool:
    rest = [word for word in words_of(column.title) if word not in _SECOND]
    is_window = len(rest) < len(words_of(column.title)) and window_part(" ".join(rest))[1]
    return bool(is_window) and column.mostly(
        lambda cell: ":" in cell or (is_window == 2 and re.search(r"\d", cell))
    )


def _has_times_to_avoid(column: TitledCells) -> bool:
    def is_a_span(cell: str) -> bool:
        ends = split_span(cell) or ()
        return len(set(ends)) == 2 and all(":" in end or end.endswith(("am", "pm")) for end in ends)

    return column.has(_NOT) and not ID.score(words_of(column.title)[-1]) and column.mostly(is_a_span)


def _has_days(column: TitledCells) -> bool:
    if column.has(_OFTEN):
        return column.title in _OFTEN and any(cell != "1" for cell in column.said)
    title = column.title
    if (is_of_the_past(title) and not column.has(_PLANNED)) or column.has(_LAST):
        return False
    if title in _DAYS:
        is_a_day = _DAYS.score(title) == 4 or column.mostly(
            lambda cell: _has_digits(cell) or len(cell) == 2 or _WEEKDAY.score(cell)
        )
        return is_a_day and column.differs and not column.mostly(lambda cell: ":" in cell[:-9])
    is_planned = PROMISED.score(title) or column.has(_PLANNED)
    return (
        column.mostly(lambda cell: cell in _WEEKDAY or (is_planned and ONLY_A_DATE.fullmatch(cell)))
        and column.differs
    )


def _has_a_limit(column: TitledCells) -> bool:
    is_known = capacity_fit(column.title) or is_cap_on_stops(column.title) or column.title in FLEET
    return _names_a_limit(column.title) and not (is_known or _is_time(column)) and column.mostly(is_length)


def _names_a_limit(title: str) -> bool:
    """On a route or a vehicle, unlike a credit limit."""
    return bool(MOST.score(title) and (_OF_A_ROUTE.score(title) or LENGTH.score(title)))


def _has_half_days(column: TitledCells) -> bool:
    is_of_time = window_part(column.title)[1] or PROMISED.score(column.title)
    return bool(is_of_time) and column.mostly(_HALF_DAY.__contains__)


_OF_STOPS: dict[str, Callable[[TitledCells], bool]] = {
    PAIRS: _has_pairs,
    PICKUPS: _has_pickups,
    SKILLS: lambda column: (
        column.has(SKILL) or bool(SKILL.score(column.title) and SALESMAN.score(column.title))
    ),
    "several days": _has_days,
    SECOND_WINDOW: _has_a_second_window,
    CLOSED: _has_times_to_avoid,
    PART_OF_A_DAY: _has_half_days,
    "when the goods are ready": lambda column: column.has(_RELEASE) and column.mostly(is_length),
    "breaks": lambda column: column.has(_BREAK) and column.mostly(_has_digits),
    PRIORITIES: lambda column: column.has(_PRIORITY) and len(set(column.cells[1:])) > 1,
    LIMIT: _has_a_limit,
}
_OF_A_TEAM: dict[str, Callable[[TitledCells], bool]] = {
    "breaks": lambda column: column.has(_BREAK) and column.mostly(_is_an_extent),
    "a range or reloads": lambda column: column.has(_TRIPS) and column.mostly(_is_an_extent),
    "several days": lambda column: column.title in _DAYS and column.differs,
    "several ways of going": lambda column: column.title in _WAY_OF_GOING and column.differs,
    "districts": lambda column: column.has(_AREA) and column.differs,
    LIMIT: lambda column: (
        (column.has(MOST) or (column.has(_LEAST) and column.mostly(is_number))) and not column.has(NO_LOAD)
    ),
}


def lacked_by_stops(column: TitledCells) -> str | None:
    """The rule in words."""
    return _first(_OF_STOPS, column)


def lacked_by_a_team(column: TitledCells) -> str | None:
    """A team's skills bind nothing by themselves, so it is the stops' needs that are refused."""
    return _first(_OF_A_TEAM, column)


def may_name_a_lacked_rule(title: str) -> bool:
    """By the title alone."""
    return (
        _names_pickups(title)
        or _names_a_limit(title)
        or any(map(TitledCells(title, ()).has, (SKILL, _BREAK, _TRIPS)))
    )


def _first(tests: dict[str, Callable[[TitledCells], bool]], column: TitledCells) -> str | None:
    if column.has(ONLY_A_REMARK):
        return None
    rule = next((rule for rule, test in tests.items() if test(column)), None)
    return rule if rule and column.said else None
