"""Which of a map's streets some words may mean."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from mtsp.io.roads.addresses.likeness import LONG_NAME, Likeness, StreetWords
from mtsp.io.roads.spelling import (
    Word,
    in_full,
    is_settled,
    joined,
    key_of,
    without_umlauts,
)


class StreetNames:
    def __init__(self, names: Iterable[tuple[int, str, str]]) -> None:
        """Each is a street, its key, and the words of one of its spellings."""
        self._streets: dict[str, int] = {}
        self._names: list[tuple[int, str]] = []
        for street, key, words in names:
            self._streets[key] = street
            self._names.append((street, words))
        self.words = StreetWords(self._names)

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

    def _shortened(self, words: Sequence[Word]) -> Iterator[tuple[int, Likeness]]:
        own = [word for word in words if self.words.is_distinctive(word.text)]
        lists = [self.words.with_word.get(key_of([word.text]), []) for word in own if not word.is_dotted]
        if not any(lists):
            lists = [self._with_start(word.text) for word in own if len(word.text) > 3]
        for street, name in min(filter(None, lists), key=len, default=()):
            if (likeness := self.words.likeness(words, name.split())) is not None:
                yield street, likeness

    def _mistyped(self, words: list[str]) -> Iterator[tuple[int, Likeness]]:
        # A word that the map has, as Hill beside Mill, is no typing error.
        unknown = [word for word in words if key_of([word]) not in self.words.with_word]
        if not any(len(word) > 1 and word.isalpha() and not is_settled(word) for word in unknown):
            return
        texts = {joined(words), joined(map(in_full, words))}
        for text in texts | set(map(without_umlauts, texts)):
            for spelling in self._misspelled_as(text):
                street, name = self._spellings[spelling]
                if re.findall(r"\d+", text) == re.findall(r"\d+", spelling):
                    is_slip = self.words.is_slip(words, name.split(), OSA.distance(text, spelling))
                    yield street, Likeness.ALTERED if is_slip else Likeness.DOUBTFUL

    def _misspelled_as(self, text: str) -> Iterator[str]:
        """Only the names with its first letter are compared, so an error there must be the only one."""
        most = 2 if len(text) > LONG_NAME + 2 else 1
        for length in range(len(text) - most, len(text) + most + 1):
            alike = self._by_start[text[0]][length]
            yield from (
                one for one, *_ in process.extract(text, alike, scorer=OSA.distance, score_cutoff=most)
            )
        others = [first + rest for first in self._by_start for rest in (text, text[1:])]
        yield from filter(self._spellings.__contains__, (text[1:], text[1::-1] + text[2:], *others))

    def _with_start(self, word: str) -> list[tuple[int, str]]:
        start = without_umlauts(word)[: max(3, len(word) - 3)]
        first, end = (bisect_left(self._sorted_words, bound) for bound in (start, start + "\U0010ffff"))
        return [name for one in self._sorted_words[first:end] for name in self.words.with_word[one]]

    # What follows is needed only for an address that is not spelled as in the map.

    @cached_property
    def _sorted_words(self) -> list[str]:
        return sorted(self.words.with_word)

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
