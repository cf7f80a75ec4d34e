"""Which columns name the stops, and which stop is the depot."""

import re
from collections import Counter
from collections.abc import Sequence

from mtsp.io.read.tables import words
from mtsp.io.read.tables.axes import is_running
from mtsp.io.read.tables.numbers import is_number
from mtsp.support.errors import InputError
from mtsp.support.vocabulary import Vocabulary, words_of
from mtsp.support.words import quoted

Columns = dict[str, list[str]]
_TICKS = {"✓", "✔", "√", "*", "●", "1.0"}
_ASKING = re.compile(r"^(?:is the|ist?|est?)[ _]|^is(?=\w{4})|^是否[为是]?|[ _]flag$", re.IGNORECASE)
_DEPOT_IN_A_NAME = re.compile(r"\b(?:d[eé]p[oô]t|warehouse)\b|zentrallager|配送中心|仓库", re.IGNORECASE)
_KIND_OF_DEPOT = Vocabulary(
    "distribution fulfilment fulfillment logistics dispatch warehouse hub yard headquarters headoffice "
    "crossdock dc rdc cdc verteilzentrum logistikzentrum zentrallager betriebshof distribución "
    "distribuição distribuzione distributiecentrum logistique logístico 分拨中心 物流中心",
    "office plant factory kitchen terminal station werk usine",
)
_OF_A_DEPOT = Vocabulary("main central our the company north south east west start end and")
_SHOP = Vocabulary("home office restaurant")
_SAMPLE = 500


def find_id(columns: Columns, untitled: Sequence[str]) -> str | None:
    for title, cells in columns.items():
        counts = title in untitled and title == next(iter(columns)) and all(map(str.isdecimal, cells))
        if (counts or title == "#" or words.ID.score(title)) and len(set(cells) - {""}) == len(cells):
            return title
    return None


def find_name(columns: Columns, code: str | None) -> str | None:
    """The column that is called so, or else the first text that tells the stops apart."""

    def merit(title: str) -> tuple[bool, int, bool]:
        cells = columns[title][:_SAMPLE]
        distinct = len(set(cells) - {""}) / len(cells)
        text = 2 * sum(not is_number(cell) for cell in cells if cell) > sum(map(bool, cells))
        score = 0 if words.ID.score(title) or not any(cells) else words.NAME.score(title)
        marks = words.KIND.score(title) or words.DEPOT.score(title)
        usable = score == 4 or (distinct > 0.6 and (score > 2 or (text and not marks)))
        return usable, score, title != code

    best = max(columns, key=merit, default=None)
    return best if best is not None and merit(best)[0] else code


def find_depots(columns: Columns, names: Sequence[str], given: str | None) -> tuple[list[int], str]:
    """The places that are marked as a depot, and why. Where that is in doubt, all that may be meant."""
    doubts: list[int] = []
    for title in [given] if given else sorted(columns, key=words.DEPOT.score, reverse=True):
        flags = bool(given) or words.DEPOT.score(title) == 2 or _ASKING.sub("", title) in words.DEPOT
        marked = _flagged(columns[title], names) if flags else []
        marked = marked or _called_depot(columns[title], flags or bool(words.KIND.score(title)))
        if not marked and words.KIND.score(title):
            marked = _of_a_depots_kind(columns[title], doubts)
        if marked:
            return marked, f"marked in {quoted(title)}"
        if given:
            raise InputError(f"The column {quoted(title)} marks no depot. Put 1, x, yes or depot in its row.")
        if words.DEPOT.score(title) and len(ticked := _flagged(columns[title], names)) == 1:
            doubts += ticked
    depots, reason = depot_by_name(names)
    return (
        (sorted({0, *doubts}), reason)
        if any(doubts) and not (depots or may_be_a_base(names[0]))
        else (depots, reason)
    )


def depot_by_name(names: Sequence[str]) -> tuple[list[int], str]:
    """`Main depot` is one. `Home Depot` may be a shop, and so may be `Base`."""
    called = [place for place, name in enumerate(names) if _DEPOT_IN_A_NAME.search(name) or _is_a_base(name)]
    sure = [place for place in called if words.is_surely_depot(names[place])]
    sure = sure or [
        place for place in called if _is_plainly_a_depot(names[place], place in (0, len(names) - 1))
    ]
    if len(sure) == 1:
        return sure, "by its name"
    if not called or called[0] == 0 or (not sure and may_be_a_base(names[0])):
        return [], "the first place"
    return sure or [0, *called], "the first place"


def _is_plainly_a_depot(name: str, is_at_an_end: bool) -> bool:
    if not _DEPOT_IN_A_NAME.search(name) or _SHOP.score(name):
        return False
    rest = [word for word in words_of(_DEPOT_IN_A_NAME.sub(" ", name)) if not word.isdecimal()]
    return all(word in _OF_A_DEPOT for word in rest) or (is_at_an_end and words.DEPOT.score(name) == 2)


def may_be_a_base(name: str) -> bool:
    return bool(words.DEPOT.score(name) or _KIND_OF_DEPOT.score(name))


def _is_a_base(name: str) -> bool:
    """A garage is more often a customer."""
    return len(name) < 12 and name.isalpha() and name in words.DEPOT and name.casefold() != "garage"


def _flagged(cells: list[str], names: Sequence[str]) -> list[int]:
    values = set(cells) - {""}
    if len(values) == 1 and not is_running(names[:3]) and (name := next(iter(values))) in names:
        return [names.index(name)]
    yes = {value for value in values if value in _TICKS or (value in words.YES and value[0] != "-")}
    if any(value not in words.NO and value not in ("-", "0.0") for value in values - yes):
        return []
    marked = [place for place, cell in enumerate(cells) if cell in yes]
    return marked if len(marked) < len(cells) else []


def _of_a_depots_kind(kinds: list[str], doubts: list[int]) -> list[int]:
    """The one row whose type is a kind of depot. One that only stands alone is a doubt."""
    uses = Counter(kinds)
    lone = [kind for kind, count in uses.items() if kind and count == 1]
    if len(sure := [kind for kind in lone if _KIND_OF_DEPOT.score(kind) in (2, 4)]) == 1:
        return [kinds.index(sure[0])]
    likely = [kind for kind in lone if _KIND_OF_DEPOT.score(kind) or len(uses) == 2 < len(kinds) - 1]
    doubts += map(kinds.index, likely) if len(likely) == 1 else ()
    return []


def _called_depot(cells: list[str], about_kinds: bool) -> list[int]:
    values = set(cells)
    if len(values) > _SAMPLE:
        return []
    marks = {value for value in values if words.is_surely_depot(value)}
    if about_kinds:
        marks = marks or {value for value in values if words.DEPOT.score(value) > 1}
    marked = [place for place, cell in enumerate(cells) if cell in marks]
    return marked if 2 * len(marked) <= len(cells) else []
