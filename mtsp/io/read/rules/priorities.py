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
_MUST = Vocabulary("optional mandatory required")
_OPTIONAL = Vocabulary("optional")
_LEVELS = (
    Vocabulary("low niedrig gering basse faible baja baixa bassa 低"),
    Vocabulary("medium med normal standard regular mittel moyenne normale media 中 普通"),
    Vocabulary("high important hoch haute élevée alta 高"),
    Vocabulary("urgent critical highest veryhigh emergency dringend urgente 紧急"),
)
_ONE_IS_FIRST = re.compile(r"\b1\W*(is\W*)?(the\W*)?(high|most|top|urgent|first|h[oö]ch)|rank", re.IGNORECASE)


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
        first = "1" if _ONE_IS_FIRST.search(title) else "the greatest"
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
        worth |= {cell: k for k, level in enumerate(_LEVELS, 1) for cell in written if cell in level}
        counts = ", ".join(f"{cell} as {worth[cell]:g}" for cell in sorted(worth, key=worth.__getitem__))
        notes.append(f"Priorities add up, and {quoted(title)} counts {counts}.")
    elif _ONE_IS_FIRST.search(title):
        last = max(one for one in worth.values() if not math.isnan(one))
        worth = {cell: last + 1 - rank if rank > 0 else 0 * rank for cell, rank in worth.items()}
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
