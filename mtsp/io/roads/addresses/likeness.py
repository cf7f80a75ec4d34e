"""Whether typed words mean a street's name, going by the words that the map's own names have."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cached_property

from rapidfuzz.distance import LCSseq

from mtsp.io.roads.spelling import (
    DIRECTIONS,
    KINDS,
    Word,
    in_full,
    is_settled,
    key_of,
    without_umlauts,
    word_set,
)

_PARTICLES = word_set(
    "de del della delle dei degli di da do dos das du des d l la le les el los las van der of the"
)
# Many maps leave these out, while people write them.
_JUST_STREET = word_set("street rue calle carrer ulica улица вулиця")
_ENDINGS = word_set(
    "strasse gasse weg platz allee ring straat laan gracht katu kuja tie gatan gata gade vagen veien vej"
)
_LEAST_NAMESAKES, _LEAST_SHARE = 5, 0.005
_SHORTEST_MISTYPED, LONG_NAME = 5, 10


class Likeness(IntEnum):
    SAME = 0
    SHORTENED = 1
    ALTERED = 2
    """Mistyped, or with a word left out."""
    DOUBTFUL = 3


class StreetWords:
    def __init__(self, names: list[tuple[int, str]]) -> None:
        """Each is a street, and the words of one of its spellings."""
        self._names = names

    def is_kind(self, word: str) -> bool:
        """Such as Road."""
        return in_full(word) in self._kinds

    def likeness(self, typed: Sequence[Word], name: list[str]) -> Likeness | None:
        extra, lacking = self._unpaired(typed, name)
        texts = [word.text for word in typed]
        if _is_saint(texts) != _is_saint(name) and "street" not in map(in_full, lacking):
            return None
        if extra and in_full(extra[0]) in _JUST_STREET and not any(map(self.is_kind, name)):
            extra.pop(0)
        if extra:
            return Likeness.DOUBTFUL if len(extra) == 1 and not self.is_distinctive(extra[0]) else None
        initials = [word for word in name[1:-1] if len(word) == 1 and word.isalpha()]
        lacking = [word for word in lacking if word not in initials]
        if not lacking:
            return Likeness.SHORTENED
        has_kind = any(map(self.is_kind, texts[_is_saint(texts) :]))
        if self.is_kind(lacking[0]) and not has_kind and not all(map(str.isdecimal, texts)):
            lacking.pop(0)
        # Via Garibaldi is Via Giuseppe Garibaldi.
        if self.is_kind(name[0]) and lacking == name[1:-1] and all(map(self._may_be_given_name, lacking)):
            lacking = []
        return Likeness.DOUBTFUL if lacking else Likeness.ALTERED

    def _unpaired(self, typed: Sequence[Word], name: list[str]) -> tuple[list[str], list[str]]:
        """Pairs their words in any order. Those that are left of each, but for particles."""
        lacking, unpaired = list(name), []
        for word in typed:
            same = [one for one in lacking if key_of([one]) == key_of([word.text])]
            if same:
                lacking.remove(same[0])
            else:
                unpaired.append(word)
        extra = []
        for word in unpaired:
            # A title or a given name is often contracted, as Gal is for Général.
            is_title = word != typed[-1] and self.is_distinctive(typed[-1].text) and typed[-1] not in unpaired
            longer = [one for one in lacking if self._abbreviates(word, one, is_title)]
            if longer:
                lacking.remove(longer[0])
            else:
                extra.append(word.text)
        extra, lacking = ([word for word in some if word not in _PARTICLES] for some in (extra, lacking))
        return extra, lacking

    def _abbreviates(self, word: Word, whole: str, is_title: bool) -> bool:
        """Park is no Parker, but Pky is Parkway, Gen. is General, and Annank is Annankatu."""
        short, whole = without_umlauts(word.text), without_umlauts(whole)
        if not short.isalpha() or (in_full(short) in DIRECTIONS and in_full(whole) in DIRECTIONS):
            return False
        if len(short) == 1 and whole.startswith(short):
            return True
        if is_settled(word.text) or (not word.is_dotted and key_of([short]) in self.with_word):
            return False
        if self._stem(whole) == in_full(whole):
            is_contracted = (is_title and short[-1] == whole[-1]) or (self.is_kind(whole) and len(short) < 6)
            if word.is_dotted and whole.startswith(short):
                return True
            if (is_contracted or (word.is_dotted and len(short) < 5)) and _shortens(short, whole):
                return True
        return any(
            short.startswith(whole[:k]) and len(short) < k + 4 and _shortens(short[k:], whole[k:])
            for k in range(3, len(whole) - 2)
            if whole[k:] in self._endings
        )

    def is_slip(self, words: list[str], name: list[str], errors: int) -> bool:
        """In a short name another letter makes another name, as in Bergstrasse and Burgstrasse."""
        typed, stem = key_of(words), "".join(self._stem(word) for word in name if self.is_distinctive(word))
        if errors > 1:
            return len(stem) >= LONG_NAME
        true = key_of(name)
        is_replaced = typed[0] != true[0] or (len(typed) == len(true) and sorted(typed) != sorted(true))
        return len(stem) >= _SHORTEST_MISTYPED or not is_replaced or self._has_stem(words, name)

    def _has_stem(self, words: list[str], name: list[str]) -> bool:
        """Whether the error is only in a word such as Street."""
        stems = [without_umlauts(self._stem(word)) for word in name if self.is_distinctive(word)]
        typed = [without_umlauts(in_full(word)) for word in words]
        return all(
            any(one == stem or (one.startswith(stem) and len(one) > len(stem) + 1) for one in typed)
            for stem in stems
        )

    def _stem(self, word: str) -> str:
        whole = in_full(word)
        endings = (one for one in (*_ENDINGS, "street", "place") if whole.endswith(one) and one != whole)
        return whole.removesuffix(next(endings, ""))

    def is_distinctive(self, word: str) -> bool:
        return not (self.is_kind(word) or word in _PARTICLES or in_full(word) in DIRECTIONS)

    def _may_be_given_name(self, word: str) -> bool:
        return word.isalpha() and self.is_distinctive(word)

    @cached_property
    def with_word(self) -> dict[str, list[tuple[int, str]]]:
        """The names that have each word, by its key."""
        found = defaultdict(list)
        for name in self._names:
            for word in name[1].split():
                found[without_umlauts(in_full(word))].append(name)
        return dict(found)

    @cached_property
    def _kinds(self) -> set[str]:
        """Also the words that begin or end many of this map's names."""
        names = (name.split() for _, name in self._names if " " in name)
        outer = (in_full(word) for words in names for word in (words[0], words[-1]) if word.isalpha())
        return self._common(outer, 4 * _LEAST_SHARE) - DIRECTIONS - _PARTICLES | KINDS

    @cached_property
    def _endings(self) -> set[str]:
        words = (without_umlauts(name.rpartition(" ")[2]) for _, name in self._names)
        return self._common(word[-k:] for word in words for k in range(3, min(9, len(word) - 2))) | _ENDINGS

    def _common(self, words: Iterable[str], share: float = _LEAST_SHARE) -> set[str]:
        least = max(_LEAST_NAMESAKES, share * len(self._names))
        return {word for word, count in Counter(words).items() if count >= least}


def _shortens(short: str, whole: str) -> bool:
    return short[:1] == whole[0] and LCSseq.similarity(short, whole) == len(short)


def _is_saint(words: Sequence[str]) -> bool:
    return len(words) > 1 and words[0] in ("st", "saint", "sankt", "sint")
