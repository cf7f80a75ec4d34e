"""The columns that state a rule which mtsp lacks. Each is known by its title and by what its cells hold."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from mtsp.io.read.rules.day_titles import MOST, capacity_fit, window_part
from mtsp.io.read.rules.titles import FLEET, is_cap_on_stops
from mtsp.io.read.tables.numbers import filled_cells, is_gap, is_length, is_number
from mtsp.io.read.tables.shapes import is_nought, label_key
from mtsp.io.read.tables.words import KIND, NO, YES, Vocabulary, is_axis, words_of

PICKUPS, PAIRS, SKILLS = "goods to collect", "stops that belong together", "skills"
PRIORITIES, SECOND_WINDOW, LIMIT = "priorities", "a second time window", "a limit"
_PICKUP = Vocabulary(
    "pickup pickups pick collect collection collected backhaul returns abholung abholmenge retoure retouren "
    "collecte ramassage enlèvement recogida coleta ritiro ophalen 取货 取货量 集荷"
)
_LINK = Vocabulary(
    "deliverto dropoff drop destination pair paired partner sibling predecessor successor precedence "
    "precedes follows after before depends with same pickup pickupfrom collectfrom deliveryto"
)
_SHIPMENT = Vocabulary("pair pairid shipment shipmentid")
_SKILL = Vocabulary(
    "needs need skill skills requires requirement requirements qualification qualifications certification "
    "equipment vehicletype requiredvehicle allowedvehicles allowedvehicle alloweddrivers forbidden excluded "
    "anforderung anforderungen qualifikation fahrzeugtyp compétence compétences habilidades 技能"
)
_DAYS = Vocabulary(
    "days weekday weekdays visitdays deliveryday deliverydays deliverydate servicedate visitdate visitday "
    "serviceday servicedays wochentag liefertag liefertage lieferdatum jours dias",
    "day date datum tag tage jour fecha 日期",
)
_OFTEN = Vocabulary("frequency visits visitsperweek visitsperday häufigkeit fréquence frecuencia")
_PRIORITY = Vocabulary(
    "priority prio importance urgent urgency prize penalty optional mandatory required priorität priorité "
    "prioridad prioridade priorità 优先级"
)
_SECOND = Vocabulary("2 3 4 second 2nd third alt alternative pm afternoon")
_RELEASE = Vocabulary("release")
_BREAK = Vocabulary("break breaks lunch rest pause mittagspause descanso 休息")
_TRIPS = Vocabulary("range battery reload reloads trips reichweite autonomie autonomía")
_WAY_OF_GOING = Vocabulary("profile mode")
_AREA = Vocabulary("zone zones territory territories")
_ONLY_A_REMARK = Vocabulary(
    "note notes comment comments remark remarks instructions phone contact name address"
)


class TitledCells(NamedTuple):
    title: str
    cells: Sequence[str]
    places: Callable[[], Collection[str]] = frozenset
    """The keys of the stops' names and ids."""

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


def _has_pickups(column: TitledCells) -> bool:
    if KIND.score(column.title) or column.has(Vocabulary("action operation task job")):
        return column.differs and any(cell in _PICKUP for cell in set(column.said))
    return (
        column.has(_PICKUP) and not (_is_time(column) or is_axis(column.title)) and column.mostly(_is_amount)
    )


def _has_pairs(column: TitledCells) -> bool:
    if is_axis(column.title):
        return column.has(_LINK) and column.differs
    if column.title in _SHIPMENT and len(set(said := column.said)) > 1 and len(said) == 2 * len(set(said)):
        return True
    if not column.has(_LINK) or _is_time(column) or column.title in _PICKUP:
        return False
    places = column.places()
    return column.mostly(lambda cell: label_key(cell) in places) and len(column.said) < len(column.cells) - 1


def _is_time(column: TitledCells) -> bool:
    return bool(window_part(column.title)[1]) and not column.mostly(str.isalpha)


def _has_a_second_window(column: TitledCells) -> bool:
    rest = [word for word in words_of(column.title) if word not in _SECOND]
    is_window = len(rest) < len(words_of(column.title)) and window_part(" ".join(rest))[1]
    return bool(is_window) and column.mostly(
        lambda cell: ":" in cell or (is_window == 2 and re.search(r"\d", cell))
    )


def _has_days(column: TitledCells) -> bool:
    if column.has(_OFTEN):
        return column.title in _OFTEN and any(cell != "1" for cell in column.said)
    return column.title in _DAYS and column.differs and not column.mostly(lambda cell: ":" in cell[:-9])


def _has_a_limit(column: TitledCells) -> bool:
    is_known = capacity_fit(column.title) or is_cap_on_stops(column.title) or column.title in FLEET
    return column.has(MOST) and not (is_known or _is_time(column)) and column.mostly(is_length)


_OF_STOPS: dict[str, Callable[[TitledCells], bool]] = {
    PAIRS: _has_pairs,
    PICKUPS: _has_pickups,
    SKILLS: lambda column: column.has(_SKILL),
    "several days": _has_days,
    SECOND_WINDOW: _has_a_second_window,
    "when the goods are ready": lambda column: column.has(_RELEASE) and column.mostly(is_length),
    "breaks": lambda column: column.has(_BREAK) and column.mostly(lambda cell: re.search(r"\d", cell)),
    PRIORITIES: lambda column: column.has(_PRIORITY) and len(set(column.cells[1:])) > 1,
    LIMIT: _has_a_limit,
}
_OF_A_TEAM: dict[str, Callable[[TitledCells], bool]] = {
    "breaks": lambda column: column.has(_BREAK),
    "a range or reloads": lambda column: column.has(_TRIPS),
    "several days": lambda column: column.title in _DAYS and column.differs,
    "several ways of going": lambda column: column.title in _WAY_OF_GOING and column.differs,
    "districts": lambda column: column.has(_AREA) and column.differs,
    LIMIT: lambda column: (
        column.has(MOST) or (column.has(Vocabulary("min minimum")) and column.mostly(is_number))
    ),
}
_ALL = (_PICKUP, _SKILL, _BREAK, _TRIPS, MOST)


def lacked_by_stops(column: TitledCells) -> str | None:
    """The rule in words."""
    return _first(_OF_STOPS, column)


def lacked_by_a_team(column: TitledCells) -> str | None:
    """A team's skills bind nothing by themselves, so it is the stops' needs that are refused."""
    return _first(_OF_A_TEAM, column)


def may_name_a_lacked_rule(title: str) -> bool:
    """By the title alone."""
    return any(map(TitledCells(title, ()).has, _ALL))


def _first(tests: dict[str, Callable[[TitledCells], bool]], column: TitledCells) -> str | None:
    if column.has(_ONLY_A_REMARK):
        return None
    rule = next((rule for rule, test in tests.items() if test(column)), None)
    return rule if rule and column.said else None
