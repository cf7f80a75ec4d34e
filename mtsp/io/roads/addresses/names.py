"""Which of a map's streets some words may mean."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from itertools import chain

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA, LCSseq

from mtsp.io.roads.spelling import (
    DIRECTIONS,
    KINDS,
    Word,
    in_full,
    is_settled,
    joined,
    key_of,
    without_umlauts,
)

_PARTICLES = frozenset(
    [
        "de",
        "del",
        "della",
        "delle",
        "dei",
        "degli",
        "di",
        "da",
        "do",
        "dos",
        "das",
        "du",
        "des",
        "d",
        "l",
        "la",
        "le",
        "les",
        "el",
        "los",
        "las",
        "van",
        "der",
        "den",
        "of",
        "the",
    ]
)
# Many maps leave these out, while people write them.
_JUST_STREET = frozenset(("street", "rue", "calle", "carrer", "ulica", "улица", "вулиця"))
_ENDINGS = frozenset(
    [
        "strasse",
        "gasse",
        "weg",
        "platz",
        "allee",
        "ring",
        "straat",
        "laan",
        "gracht",
        "katu",
        "kuja",
        "tie",
        "gatan",
        "gata",
        "gade",
        "vagen",
        "veien",
        "vej",
    ]
)
_LEAST_NAMESAKES, _LEAST_SHARE = 5, 0.005
_SHORTEST_MISTYPED, _LONG_NAME = 5, 10


class Likeness(IntEnum):
    SAME = 0
    SHORTENED = 1
    ALTERED = 2
    """Mistyped, or with a word left out."""
    DOUBTFUL = 3


class StreetNames:
    def __init__(self, names: Iterable[tuple[int, str, str]]) -> None:
        """Each is a street, its key, and the words of one of its spellings."""
        self._streets: dict[str, int] = {}
        self._names: list[tuple[int, str]] = []
        for street, key, words in names:
            self._streets[key] = street
            self._names.append((street, words))

    def called(self, words: Sequence[Word]) -> int | None:
        return self._streets.get(key_of(word.text for word in words))

    def like(self, words: Sequence[Word]) -> dict[int, Likeness]:
        found: dict[int, Likeness] = {}
        for street, likeness in (*self._shortened(words), *self._mistyped([word.text for word in words])):
            found[street] = min(likeness, found.get(street, likeness))
        return found

    def nearest(self, words: Sequence[str]) -> list[tuple[float, int]]:
        """However unlike, as long as a person might see a likeness. Each with its score."""
        text = joined(map(in_full, words))
        texts = chain(*self._by_start[text[0]].values(), self._misspelled_as(text))
        found = process.extract(text, list(dict.fromkeys(texts)), scorer=fuzz.ratio, score_cutoff=75)
        return [(score, self._spellings[one][0]) for one, score, _ in found]

    def is_kind(self, word: str) -> bool:
        """Such as Road."""
        return in_full(word) in self._kinds

    def _shortened(self, words: Sequence[Word]) -> Iterator[tuple[int, Likeness]]:
        own = [word for word in words if self._is_distinctive(word.text)]
        lists = [self._with_word.get(key_of([word.text]), []) for word in own if not word.is_dotted]
        if not any(lists):
            lists = [self._with_start(word.text) for word in own if len(word.text) > 3]
        for street, name in min(filter(None, lists), key=len, default=()):
            if (likeness := self._likeness(words, name.split())) is not None:
                yield street, likeness

    def _likeness(self, typed: Sequence[Word], name: list[str]) -> Likeness | None:
        """Pairs their words in any order, and judges those that are left."""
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
            is_title = (
                word != typed[-1] and self._is_distinctive(typed[-1].text) and typed[-1] not in unpaired
            )
            longer = [one for one in lacking if self._abbreviates(word, one, is_title)]
            if longer:
                lacking.remove(longer[0])
            else:
                extra.append(word.text)
        extra, lacking = ([word for word in some if word not in _PARTICLES] for some in (extra, lacking))
        texts = [word.text for word in typed]
        if _is_saint(texts) != _is_saint(name) and "street" not in map(in_full, lacking):
            return None
        if extra and in_full(extra[0]) in _JUST_STREET and not any(map(self.is_kind, name)):
            extra.pop(0)
        if extra:
            return Likeness.DOUBTFUL if len(extra) == 1 and not self._is_distinctive(extra[0]) else None
        lacking = [word for word in lacking if len(word) > 1 or word in (name[0], name[-1])]  # Initials.
        if not lacking:
            return Likeness.SHORTENED
        has_kind = any(map(self.is_kind, texts[_is_saint(texts) :]))
        if self.is_kind(lacking[0]) and not has_kind and not all(map(str.isdecimal, texts)):
            lacking.pop(0)
        # Via Garibaldi is Via Giuseppe Garibaldi.
        if self.is_kind(name[0]) and lacking == name[1:-1] and all(map(self._may_be_given_name, lacking)):
            lacking = []
        return Likeness.DOUBTFUL if lacking else Likeness.ALTERED

    def _abbreviates(self, word: Word, whole: str, is_title: bool) -> bool:
        """Park is no Parker, but Pky is Parkway, Gen. is General, and Annank is Annankatu."""
        short, whole = without_umlauts(word.text), without_umlauts(whole)
        if not short.isalpha() or (in_full(short) in DIRECTIONS and in_full(whole) in DIRECTIONS):
            return False
        if len(short) == 1 and whole.startswith(short):
            return True
        if is_settled(word.text) or (not word.is_dotted and key_of([short]) in self._with_word):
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

    def _mistyped(self, words: list[str]) -> Iterator[tuple[int, Likeness]]:
        # A word that the map has, as Hill beside Mill, is no typing error.
        unknown = [word for word in words if key_of([word]) not in self._with_word and not is_settled(word)]
        if not any(len(word) > 1 and word.isalpha() for word in unknown):
            return
        texts = {joined(words), joined(map(in_full, words))}
        for text in texts | set(map(without_umlauts, texts)):
            for spelling in self._misspelled_as(text):
                street, name = self._spellings[spelling]
                if re.findall(r"\d+", text) == re.findall(r"\d+", spelling):
                    is_slip = self._is_slip(words, name.split(), OSA.distance(text, spelling))
                    yield street, Likeness.ALTERED if is_slip else Likeness.DOUBTFUL

    def _misspelled_as(self, text: str) -> Iterator[str]:
        """Only the names with its first letter are compared, so an error there must be the only one."""
        most = 2 if len(text) > _LONG_NAME + 2 else 1
        for length in range(len(text) - most, len(text) + most + 1):
            alike = self._by_start[text[0]][length]
            yield from (
                one for one, *_ in process.extract(text, alike, scorer=OSA.distance, score_cutoff=most)
            )
        others = [first + rest for first in self._by_start for rest in (text, text[1:])]
        yield from filter(self._spellings.__contains__, (text[1:], text[1::-1] + text[2:], *others))

    def _is_slip(self, words: list[str], name: list[str], errors: int) -> bool:
        """In a short name another letter makes another name, as in Bergstrasse and Burgstrasse."""
        typed, stem = key_of(words), "".join(self._stem(word) for word in name if self._is_distinctive(word))
        if errors > 1:
            return len(stem) >= _LONG_NAME
        true = key_of(name)
        is_replaced = typed[0] != true[0] or (len(typed) == len(true) and sorted(typed) != sorted(true))
        return len(stem) >= _SHORTEST_MISTYPED or not is_replaced or self._has_stem(words, name)

    def _has_stem(self, words: list[str], name: list[str]) -> bool:
        """Whether the error is only in a word such as Street."""
        stems = [without_umlauts(self._stem(word)) for word in name if not self.is_kind(word)]
        typed = [without_umlauts(in_full(word)) for word in words]
        return all(
            any(one == stem or (one.startswith(stem) and len(one) > len(stem) + 1) for one in typed)
            for stem in stems
        )

    def _stem(self, word: str) -> str:
        whole = in_full(word)
        endings = (one for one in (*_ENDINGS, "street", "place") if whole.endswith(one) and one != whole)
        return whole.removesuffix(next(endings, ""))

    def _is_distinctive(self, word: str) -> bool:
        return not (self.is_kind(word) or word in _PARTICLES or in_full(word) in DIRECTIONS)

    def _may_be_given_name(self, word: str) -> bool:
        return word.isalpha() and self._is_distinctive(word)

    def _with_start(self, word: str) -> list[tuple[int, str]]:
        start = without_umlauts(word)[: max(3, len(word) - 3)]
        first, end = (bisect_left(self._words, bound) for bound in (start, start + "\U0010ffff"))
        return [name for one in self._words[first:end] for name in self._with_word[one]]

    # What follows is needed only for an address that is not spelled as in the map.

    @cached_property
    def _with_word(self) -> dict[str, list[tuple[int, str]]]:
        found = defaultdict(list)
        for name in self._names:
            for word in name[1].split():
                found[without_umlauts(in_full(word))].append(name)
        return dict(found)

    @cached_property
    def _words(self) -> list[str]:
        return sorted(self._with_word)

    @cached_property
    def _spellings(self) -> dict[str, tuple[int, str]]:
        return {
            joined(words): name
            for name in self._names
            for words in (name[1].split(), map(in_full, name[1].split()))
        }

    @cached_property
    def _by_start(self) -> defaultdict[str, defaultdict[int, list[str]]]:
        """The spellings, by their first letter and their length."""
        found = defaultdict[str, defaultdict[int, list[str]]](lambda: defaultdict(list))
        for spelling in self._spellings:
            found[spelling[0]][len(spelling)].append(spelling)
        return found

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
