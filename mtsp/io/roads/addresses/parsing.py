"""Given the words that are an address's street, which are its number, flat, postcode and towns."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from mtsp.io.roads.addresses.flats import FLOORS, WITHIN_A_HOUSE, flats_among
from mtsp.io.roads.addresses.index import AddressIndex, shape_of
from mtsp.io.roads.addresses.numbers import may_continue_number
from mtsp.io.roads.spelling import DIRECTIONS, Word, in_full, key_of, word_set

_LONGEST_NAME, _LONGEST_NUMBER = 7, 5
_BEFORE_A_NUMBER = word_set("no nr n num number nummer numero haus c p cp д дом")


class Parse(NamedTuple):
    number: Sequence[Word]
    number_leads: bool
    postcode: str
    places: list[str]
    """The keys of the towns, quarters and regions that it names."""
    unknown: int
    """How many words are none of these. They may be a firm, or a town that the map lacks."""
    may_be_longer: bool
    """Whether one of them may belong to the street's name."""
    may_name_town: bool
    """Whether one of them stands where a town would."""


def street_spans(words: Sequence[Word]) -> Iterator[range]:
    """Any words in a row may be the street, but for a part of a number such as 215-12."""
    for first in range(len(words)):
        for end in range(first + 1, min(first + _LONGEST_NAME, len(words)) + 1):
            if words[first].part == words[end - 1].part and not (
                _is_tied(words, first) or _is_tied(words, end)
            ):
                yield range(first, end)


def parse(words: Sequence[Word], street: range, index: AddressIndex) -> Parse:
    return _Parser(words, street, index).parse()


class _Parser:
    """Each step takes its words out of those that are still free."""

    def __init__(self, words: Sequence[Word], street: range, index: AddressIndex) -> None:
        self._words, self._street, self._index = words, street, index
        self._free = set(range(len(words))) - set(street)

    def parse(self) -> Parse:
        self._free -= flats_among(self._words, self._free)
        start, leads = self._find_number()
        self._free.discard(start)
        postcode = self._take_postcode()
        number = [] if start is None else self._take_number(start, leads)
        beside = self._beside_street()
        places = self._take_places()
        unknown = {k for k in self._free if self._is_strange(k)}
        with_digits = {word.part for word in self._words if word.text.isdecimal()}
        after = (k for k in unknown if k > self._street.start)
        may_name_town = any(self._words[k].part not in with_digits for k in after)
        lacks_town = bool(postcode) and all(map(self._index.localities.is_region, places))
        may_be_longer = any(self._may_be_of_street(k, lacks_town) for k in beside & self._free)
        return Parse(number, leads, postcode, places, len(unknown), may_be_longer, may_name_town)

    def _may_be_of_street(self, k: int, lacks_town: bool) -> bool:
        """Between a word such as Avenue and a postcode, unknown words are the town."""
        if self._is_generic(k):
            return True
        if k < self._street.start:
            return self._words[k].text.isalpha() and len(self._words[k].text) > 1
        return self._is_strange(k) and not (lacks_town and self._is_generic(k - 1))

    def _find_number(self) -> tuple[int | None, bool]:
        """The number's word that is nearest to the street, and whether it stands before that."""
        words, street = self._words, self._street
        before, after = street.start - 1, street.stop
        while after + 1 in self._free and words[after].text in _BEFORE_A_NUMBER:
            after += 1
        leading = self._run(before, -1)
        has_before = bool(leading) and not self._ends_postcode(before)
        has_after = after in self._free and words[after].text.isdecimal() and not self._starts_postcode(after)
        is_own_before, is_own_after = (
            has and words[k].part == words[street.start].part
            for has, k in ((has_before, before), (has_after, after))
        )
        if is_own_before and not (is_own_after and self._index.postcode(words[before].text)):
            return before, True
        is_floor = has_after and (
            words[after].is_ordinal or (after + 1 in self._free and words[after + 1].text in FLOORS)
        )
        if is_own_after or (has_after and not is_floor):
            self._free -= set(range(street.stop, after))
            return after, False
        stands_alone = has_before and not self._is_free_beside(leading[-1] - 1, before)
        return (before, True) if stands_alone else (None, False)

    def _take_number(self, start: int, leads: bool) -> list[Word]:
        self._free.add(start)
        run = sorted(self._run(start, -1 if leads else 1))
        self._free -= set(run)
        number = [self._words[k] for k in run]
        if "".join(word.text for word in self._words[self._street.stop : start]) == "cp":
            number.insert(0, Word("cp", "", False, 0))
        return number

    def _run(self, start: int, step: int) -> list[int]:
        """The words from there that may be a number. The first as it is read is in digits."""
        run = list(
            takewhile(
                lambda k: self._is_free_beside(k, start) and may_continue_number(self._words[k]),
                range(start, start + step * _LONGEST_NUMBER, step),
            )
        )
        while step < 0 and run and not self._words[run[-1]].text.isdecimal():
            run.pop()
        return run

    def _starts_postcode(self, k: int) -> bool:
        """Beside the street, digits are a postcode only if the map has it, and no other follows."""
        codes = list(self._postcodes())
        if self._words[k].part != self._words[self._street.start].part:
            return any(run[0] == k for run, _, _ in codes)
        known = [run for run, _, is_known in codes if is_known]
        return bool(known) and known[-1][0] == k

    def _ends_postcode(self, k: int) -> bool:
        is_apart = self._words[k].part != self._words[self._street.start].part
        return is_apart and any(run[-1] == k and is_known for run, _, is_known in self._postcodes())

    def _postcodes(self) -> Iterator[tuple[range, str, bool]]:
        """Words in the shape of the map's postcodes, their key, and whether the map has that one."""
        shapes = self._index.postcode_shapes or {"9999", "99999", "999999"}
        for run in self._runs(6):
            code = "".join(self._words[k].text for k in run)
            if len(code) < 3 or code.isalpha() or _is_tied(self._words, run[0]):
                continue
            has_shape = shape_of(code) in shapes
            is_known = (has_shape or len(run) < 3) and bool(self._index.postcode(code))
            if is_known or has_shape:
                yield run, code, is_known

    def _take_postcode(self) -> str:
        before = self._street.start
        codes = [
            (is_known, len(code), run[0], run, code)
            for run, code, is_known in self._postcodes()
            if is_known or self._words[run[0]].part != self._words[before].part or run[0] > self._street.stop
        ]
        if not codes:
            return ""
        *_, run, code = max(codes, key=lambda one: one[:3])
        self._free -= set(run)
        if self._words[run[0]].before == "-" and len(self._words[run[0] - 1].text) < 3:  # As in FL-9490.
            self._free.discard(run[0] - 1)
        return code

    def _take_places(self) -> list[str]:
        localities, found = self._index.localities, []
        for is_exact in (True, False):
            for run in sorted(self._runs(_LONGEST_NAME if is_exact else 3), key=len, reverse=True):
                if self._free.issuperset(run) and not self._words[run[0]].text.isdecimal():
                    key: str | None = key_of(self._words[k].text for k in run)
                    if key and not is_exact:
                        key = localities.mistyped_as(key)
                    if key and key in localities and not self._is_direction_beside_street(run):
                        found.append((run, key))
                        self._free -= set(run)
            if not all(localities.is_region(key) for _, key in found):
                break
        places = []
        for run, key in found:
            # North Vancouver is not Vancouver, and the Vaduz Bakery need not be in Vaduz.
            is_longer = self._is_free_beside(run[0] - 1, run[0]) and (
                self._is_strange(run[0] - 1) or self._is_generic(run[0] - 1)
            )
            is_firm = run[0] < self._street.start and self._is_free_beside(run.stop, run[0])
            if not localities.is_region(key) and (is_longer or (is_firm and self._is_strange(run.stop))):
                self._free |= set(run)
            else:
                places.append(key)
        return places

    def _runs(self, longest: int) -> Iterator[range]:
        """Of free words within one part."""
        for first in sorted(self._free):
            for last in range(first, first + longest):
                if not self._is_free_beside(last, first):
                    break
                yield range(first, last + 1)

    def _beside_street(self) -> set[int]:
        street = self._street
        return {k for k in (street.start - 1, street.stop) if self._is_free_beside(k, street.start)}

    def _is_direction_beside_street(self, run: range) -> bool:
        """NE is also Nebraska."""
        return len(run) == 1 and run[0] in self._beside_street() and self._is_generic(run[0])

    def _is_free_beside(self, k: int, other: int) -> bool:
        return k in self._free and self._words[k].part == self._words[other].part

    def _is_generic(self, k: int) -> bool:
        text = self._words[k].text
        return in_full(text) in DIRECTIONS or self._index.names.words.is_kind(text)

    def _is_strange(self, k: int) -> bool:
        text = self._words[k].text
        if text.isdecimal():
            return len(text) > 4
        return len(text) > 1 and text not in WITHIN_A_HOUSE and text not in _BEFORE_A_NUMBER


def _is_tied(words: Sequence[Word], k: int) -> bool:
    """Whether word k and the one before it are one number."""
    is_inside = 0 < k < len(words) and words[k].before in ("-", "/")
    return is_inside and words[k - 1].text.isdecimal() and words[k].text.isdecimal()
