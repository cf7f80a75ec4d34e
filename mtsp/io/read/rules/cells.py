"""A column as it is judged: by its title, and by what its cells hold."""

from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from mtsp.io.read.rules.day_titles import window_part
from mtsp.io.read.tables.numbers import filled_cells, is_gap
from mtsp.io.read.tables.shapes import is_nought, label_key
from mtsp.io.read.tables.words import NO, YES
from mtsp.support.vocabulary import Vocabulary, words_of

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
        return has_word(self.title, vocabulary)

    @property
    def said(self) -> list[str]:
        """Some of the cells that say something."""
        return filled_cells(self.cells, says_nothing)

    @property
    def differs(self) -> bool:
        return len({label_key(cell) for cell in set(self.cells) if not is_gap(cell)}) > 1

    @property
    def is_time(self) -> bool:
        return bool(window_part(self.title)[1]) and not self.mostly(str.isalpha)

    def mostly(self, test: Callable[[str], object]) -> bool:
        said = self.said
        return 2 * sum(bool(test(cell)) for cell in said) > len(said)


def has_word(title: str, vocabulary: Vocabulary) -> bool:
    """Also where one of its words is two of the title's, as in `deliver_to`."""
    pairs = (one + other for one, other in pairwise(words_of(title)))
    return vocabulary.score(title) > 1 or any(
        pair in vocabulary.words - vocabulary.doubtful for pair in pairs
    )


def says_nothing(cell: str) -> bool:
    return not cell or (is_nought(cell) and cell not in YES) or cell in NO or cell == "[]"


def has_digits(cell: str) -> bool:
    return any(map(str.isdigit, cell))
