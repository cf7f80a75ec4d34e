"""Finds an address in a map. Whatever is not plain is left to the user."""

import threading
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from mtsp.io.roads.addresses.index import AddressIndex, House
from mtsp.io.roads.addresses.matching import (
    NEXT_DOOR_METRES,
    SAME_STREET_METRES,
    SEVERAL,
    Match,
    Verdict,
    is_near,
)
from mtsp.io.roads.addresses.names import Likeness
from mtsp.io.roads.addresses.parsing import parse, street_spans
from mtsp.io.roads.cache import digest_of
from mtsp.io.roads.extract import from_cache
from mtsp.io.roads.finding import Candidate, Finding
from mtsp.io.roads.spelling import Word, key_of, words_in
from mtsp.model.roads import Point

_MOST_CANDIDATES, _MOST_WORDS, _MOST_LETTERS = 5, 30, 300
_MOST_LOOKED_AT, _MOST_STREETS = 30, 2000
# The countries that write the number before the street, and the postcode after the town.
_POSTCODE_LAST = ("US", "CA", "GB", "IE", "AU", "NZ", "ZA", "SG")
_NUMBER_FIRST = (*_POSTCODE_LAST, "FR", "MC", "LU")
_FORMAT = 1


def gazetteer_of(path: Path) -> "Gazetteer":
    return _gazetteer(path, digest_of(path))


@lru_cache(1)
def _gazetteer(path: Path, digest: str) -> "Gazetteer":
    def write(folder: Path) -> None:
        from mtsp.io.roads.addresses.indexing import write_index

        write_index(path, folder)

    return Gazetteer(from_cache(f"addresses-{digest}-{_FORMAT}", write, AddressIndex))


class Gazetteer:
    def __init__(self, index: AddressIndex) -> None:
        self._index, self._lock, self.settlements = index, threading.Lock(), index.settlements
        self.find = lru_cache(20_000)(self._find)

    def streets_in(self, low: Point, high: Point) -> list[tuple[str, float, float]]:
        """The name of each street between two corners, and a point at it."""
        with self._lock:
            return self._index.streets_in(low, high, _MOST_STREETS)

    def _find(self, address: str) -> Finding:
        if len(address) > _MOST_LETTERS or len(words := words_in(address)) > _MOST_WORDS:
            return Finding((), remark="is too long for an address")
        with self._lock:
            matches = self._exact(words)
            best = min(matches, key=_rank, default=None)
            if not (best and best.has_house and not best.parse.may_be_longer):
                matches += self._loose(words)
            houses, doubt = _verdict(sorted(matches, key=_rank)) if matches else ([], "is not in the map")
            if doubt and all(one.likeness == Likeness.DOUBTFUL or one.parse.may_be_longer for one in matches):
                houses = houses[:2] + self._similar(words) + houses[2:]
        remark = "" if any(one.likeness == Likeness.SAME for one in matches) else "spelled otherwise"
        by_point = {house.point: _candidate(house, self._index.country) for house in reversed(houses)}
        points = list(dict.fromkeys(house.point for house in houses))[:_MOST_CANDIDATES]
        return Finding(tuple(by_point[point] for point in points), not doubt, doubt or remark)

    def _exact(self, words: Sequence[Word]) -> list[Match]:
        index = self._index
        found = {span: index.names.called(words[span.start : span.stop]) for span in street_spans(words)}
        streets = {span: street for span, street in found.items() if street is not None}
        return [
            Match(index, street, Likeness.SAME, parse(words, span, index))
            for span, street in streets.items()
            if not any(_is_longer_name(words, span, other) for other in streets)
        ]

    def _loose(self, words: Sequence[Word]) -> list[Match]:
        index, matches = self._index, []
        for span in street_spans(words):
            own = words[span.start : span.stop]
            if key_of(word.text for word in own) in index.localities or not _may_be_whole(words, span):
                continue
            if streets := sorted(index.names.like(own).items(), key=lambda one: one[1]):
                parsed, exact = parse(words, span, index), index.names.called(own)
                # With so many, the words are too few to tell one.
                least = Likeness.DOUBTFUL if len(streets) > _MOST_LOOKED_AT else Likeness.SAME
                matches += [
                    Match(index, street, max(likeness, least), parsed)
                    for street, likeness in streets[:_MOST_LOOKED_AT]
                    if street != exact
                ]
        return matches

    def _similar(self, words: Sequence[Word]) -> list[House]:
        index = self._index
        found = [
            (score, street, span)
            for span in street_spans(words)
            if _may_be_whole(words, span)
            and key_of(w.text for w in words[span.start : span.stop]) not in index.localities
            for score, street in index.names.nearest([words[k].text for k in span])
        ]
        best = sorted(found, key=lambda one: -one[0])[:_MOST_CANDIDATES]
        matches = [
            Match(index, street, Likeness.DOUBTFUL, parse(words, span, index)) for _, street, span in best
        ]
        return [
            house
            for one in sorted(matches, key=lambda one: not one.is_there)
            for house in one.verdict.houses[:1]
        ]


def _is_longer_name(words: Sequence[Word], span: range, other: range) -> bool:
    """12 E Main St is not 12e in Main Street."""
    return set(span) < set(other) and not all(words[k].text.isdecimal() for k in other if k not in span)


def _may_be_whole(words: Sequence[Word], span: range) -> bool:
    """A name that is not spelled as in the map must have a comma or a number at one end."""
    beside = [words[k] for k in (span.start - 1, span.stop) if 0 <= k < len(words)]
    beside = [word for word in beside if word.part == words[span.start].part]
    has_letters = not all(words[k].text.isdecimal() for k in span)
    return has_letters and (not beside or any(word.text.isdecimal() or len(word.text) < 4 for word in beside))


def _rank(match: Match) -> tuple[object, ...]:
    parsed, is_doubtful = match.parse, match.likeness == Likeness.DOUBTFUL
    return (
        parsed.may_be_longer,
        not parsed.number,
        is_doubtful,
        parsed.unknown,
        not match.is_there,
        match.likeness,
    )


def _verdict(matches: list[Match]) -> Verdict:
    """The matches are ranked. Of those that read equally well, only one may have such a house."""
    equals = [one for one in matches if _rank(one) == _rank(matches[0])]
    best = min(equals, key=lambda one: (bool(one.verdict.doubt), not one.may_have_number))
    houses, doubt = best.verdict
    if not doubt:
        rivals = [
            house
            for one in equals
            if one is not best and (one.verdict.doubt in ("", SEVERAL) or one.may_have_number)
            for house in one.verdict.houses[:1]
            if one.verdict.doubt or not is_near(house, houses, NEXT_DOOR_METRES)
        ]
        return Verdict(houses + rivals, SEVERAL if rivals else "")
    others = [one for one in matches if one in equals or one.has_house][:_MOST_CANDIDATES]
    # The map may have the Avenue du Parc, and beside it the houses of the Avenue Parc.
    twins = [
        one for one in others if _rank(one)[:-1] == _rank(best)[:-1] and one.likeness == Likeness.SHORTENED
    ]
    if best.likeness == Likeness.SAME and not best.has_house and len(twins) == 1:
        twin = twins[0].verdict
        if not twin.doubt and is_near(twin.houses[0], houses, SAME_STREET_METRES):
            return twin
    return Verdict([*houses, *(house for one in others for house in one.verdict.houses[:1])], doubt)


def _candidate(house: House, country: str) -> Candidate:
    street, number, postcode, town = house.street, house.number, house.postcode, house.area.town
    first = f"{number} {street}" if country in _NUMBER_FIRST else f"{street} {number}"
    last = f"{town} {postcode}" if country in _POSTCODE_LAST else f"{postcode} {town}"
    return Candidate(
        ", ".join(filter(None, (first.strip(), last.strip()))), *house.point, street, number, town
    )
