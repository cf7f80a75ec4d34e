"""The columns that state a rule which mtsp lacks. Each is known by its title and by what its cells hold."""

from collections.abc import Callable

from mtsp.io.read.rules.cells import ONLY_A_REMARK, TitledCells, has_digits, has_word
from mtsp.io.read.rules.day_titles import MOST, NO_LOAD, PROMISED, capacity_fit, is_of_the_past, window_part
from mtsp.io.read.rules.limits import BREAK, RANGE, RELOAD
from mtsp.io.read.rules.moments import ONLY_A_DATE
from mtsp.io.read.rules.pairs import LINK
from mtsp.io.read.rules.titles import FLEET, is_cap_on_stops
from mtsp.io.read.tables.numbers import is_length, is_number
from mtsp.io.read.tables.words import ID, LENGTH, YES, is_axis
from mtsp.support.times import split_span
from mtsp.support.vocabulary import Vocabulary, words_of

LIMIT, CLOSED, PART_OF_A_DAY = "a limit", "times to avoid", "a window without clock times"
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
_RELEASE = Vocabulary("release")
_TRIPS = Vocabulary("battery trips")
_LEAST = Vocabulary("min minimum")
_WAY_OF_GOING = Vocabulary("profile mode")
_AREA = Vocabulary("zone zones territory territories")


def _is_an_extent(cell: str) -> bool:
    return has_digits(cell) or cell in YES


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
            lambda cell: has_digits(cell) or len(cell) == 2 or _WEEKDAY.score(cell)
        )
        return is_a_day and column.differs and not column.mostly(lambda cell: ":" in cell[:-9])
    is_planned = PROMISED.score(title) or column.has(_PLANNED)
    return (
        column.mostly(lambda cell: cell in _WEEKDAY or (is_planned and ONLY_A_DATE.fullmatch(cell)))
        and column.differs
    )


def _has_a_limit(column: TitledCells) -> bool:
    is_known = capacity_fit(column.title) or is_cap_on_stops(column.title) or column.title in FLEET
    return _names_a_limit(column.title) and not (is_known or column.is_time) and column.mostly(is_length)


def _names_a_limit(title: str) -> bool:
    """On a route or a vehicle, unlike a credit limit."""
    return bool(MOST.score(title) and (_OF_A_ROUTE.score(title) or LENGTH.score(title)))


def _has_half_days(column: TitledCells) -> bool:
    is_of_time = window_part(column.title)[1] or PROMISED.score(column.title)
    return bool(is_of_time) and column.mostly(_HALF_DAY.__contains__)


_OF_STOPS: dict[str, Callable[[TitledCells], bool]] = {
    "a second place in one row": lambda column: is_axis(column.title) and column.has(LINK) and column.differs,
    "several days": _has_days,
    CLOSED: _has_times_to_avoid,
    PART_OF_A_DAY: _has_half_days,
    "when the goods are ready": lambda column: column.has(_RELEASE) and column.mostly(is_length),
    "a break at a stop": lambda column: column.has(BREAK) and column.mostly(has_digits),
    LIMIT: _has_a_limit,
}
_OF_A_TEAM: dict[str, Callable[[TitledCells], bool]] = {
    "a break other than one with its minutes and its window": lambda column: (
        column.has(BREAK) and column.mostly(_is_an_extent)
    ),
    "a salesman's own trips: reloads are an option for all, and a range is a distance": lambda column: (
        any(map(column.has, (RANGE, RELOAD, _TRIPS))) and column.mostly(_is_an_extent)
    ),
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
    return _first(_OF_A_TEAM, column)


def may_name_a_lacked_rule(title: str) -> bool:
    """By the title alone."""
    return _names_a_limit(title) or any(has_word(title, one) for one in (BREAK, RANGE, RELOAD, _TRIPS))


def _first(tests: dict[str, Callable[[TitledCells], bool]], column: TitledCells) -> str | None:
    if column.has(ONLY_A_REMARK):
        return None
    rule = next((rule for rule, test in tests.items() if test(column)), None)
    return rule if rule and column.said else None
