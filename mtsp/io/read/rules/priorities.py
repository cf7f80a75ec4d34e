"""Which stops matter most, from a column of numbers, of words such as high and low, or of ticks."""

import math
import re

from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import TitledCells, has_word
from mtsp.io.read.tables.numbers import Numbers, is_gap
from mtsp.io.read.tables.words import NO, YES
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, words_of
from mtsp.support.words import quoted

_PRIORITY = Vocabulary(
    "priority prio importance urgent urgency prize penalty priorität priorité prioridad prioridade priorità "
    "优先级"
)
_MUST = Vocabulary("optional mandatory required must important vip")
_OPTIONAL = Vocabulary("optional low not non no")
_LEVELS = (
    Vocabulary("low niedrig gering basse faible baja baixa bassa 低"),
    Vocabulary("medium med normal standard regular mittel moyenne normale media 中 普通"),
    Vocabulary("high important hoch haute élevée alta 高"),
    Vocabulary("urgent critical highest veryhigh emergency dringend urgente 紧急"),
)
_MORE, _LESS = "high|most|more|top|urgent|important|first|best|h[oö]ch", "low|least|less|last|worst|niedrig"
_IS = r"\W*(?:is\W*)?(?:the\W*)?"
# Such as "1 = highest", "5 is low" and "lower first".
_LEAST_IS_FIRST = re.compile(
    rf"rank|\b[01]{_IS}(?:{_MORE})|(?<![-–\d])(?:[2-9]|\d\d+){_IS}(?:{_LESS})|(?:{_MORE})\w* ?[=:] ?[01]\b"
    rf"|(?:low|small)(?:er|est)(?: numbers?| values?)?(?: first|(?: is| ?=| means) ?(?:{_MORE}))",
    re.IGNORECASE,
)
_RANK = re.compile(r"p ?(\d)|(\d+)(?:st|nd|rd|th)", re.IGNORECASE)


def names_priorities(title: str) -> bool:
    """`Mandatory stop` does, but not `Signature required`."""
    rest = " ".join(word for word in words_of(title) if word not in ("is", "stop", "visit", "job"))
    return has_word(title, _PRIORITY) or rest in _MUST


def holds_priorities(column: TitledCells) -> bool:
    return names_priorities(column.title) and len(set(column.cells)) > 1


def read_priorities(
    reading: Reading, problem: Problem, title: str, notes: list[str], *, may_go_unserved: bool
) -> tuple[list[float], dict[str, str]]:
    """And what was understood. Until stops may go unserved, a column that cannot be read refuses no file."""
    if may_go_unserved:
        first = "the least" if _LEAST_IS_FIRST.search(title) else "the greatest"
        return _read(reading, problem, title, notes), {f"Priorities, {first} first": quoted(title)}
    try:
        return _read(reading, problem, title, []), {"Priorities, should stops be left out": quoted(title)}
    except InputError:
        return [], {"Not readable as priorities": quoted(title)}


def _read(reading: Reading, problem: Problem, title: str, notes: list[str]) -> list[float]:
    """The greatest is the most important."""
    cells, stops = problem.columns[title], problem.crew.stops.tolist()
    numbers = Numbers(lambda: cells, reading.options.decimal, None)
    written = {cells[stop] for stop in stops if cells[stop] in YES or not is_gap(cells[stop])}
    worth = {cell: numbers.read(cell) for cell in written}
    if all(cell in YES or cell in NO for cell in written) and not any(
        abs(one) % 1 > 0 for one in worth.values()
    ):
        worth = {cell: float((cell in YES) != has_word(title, _OPTIONAL)) for cell in (*written, "")}
    elif all(map(math.isnan, worth.values())):
        worth |= _of_words(written)
        counts = ", ".join(f"{cell} as {worth[cell]:g}" for cell in sorted(worth, key=worth.__getitem__))
        notes.append(f"Priorities add up, and {quoted(title)} counts {counts}.")
    elif _LEAST_IS_FIRST.search(title):
        worth = _of_ranks(worth, 0 if re.search(r"\b0\b", title) else 1)
    priorities = [0.0] * problem.size
    for stop in stops:
        priorities[stop] = worth.get(cells[stop], worth.get("", 0.0))
        if not 0 <= priorities[stop] < math.inf:
            raise InputError(
                f"{quoted(problem.names[stop])} has {quoted(cells[stop])} in {quoted(title)}. "
                "Priorities are all numbers of at least 0, the greatest for the most important, "
                "or all words such as high and low.",
                remedy("plan without them", ignore=title),
            )
    return priorities


def _of_words(cells: set[str]) -> dict[str, float]:
    """Ranks such as `P1` or `2nd`, or else levels such as `low` or `1 - High`."""
    ranks = {cell: float(found[1] or found[2]) for cell in cells if (found := _RANK.fullmatch(cell))}
    if len(ranks) == len(cells):
        return _of_ranks(ranks, 0)
    return {
        cell: k for k, level in enumerate(_LEVELS, 1) for cell in cells if re.sub(r"\d", "", cell) in level
    }


def _of_ranks(ranks: dict[str, float], first: int) -> dict[str, float]:
    """The last counts 1. A 0 that is not the `first` is no rank."""
    last = max(one for one in ranks.values() if not math.isnan(one))
    return {cell: last + 1 - rank if rank >= first else rank for cell, rank in ranks.items()}
