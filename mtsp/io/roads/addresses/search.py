"""Tries each way to read an address, and takes the best."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mtsp.io.roads.addresses.index import AddressIndex, House
from mtsp.io.roads.addresses.likeness import Likeness
from mtsp.io.roads.addresses.matching import (
    NEXT_DOOR_METRES,
    SAME_STREET_METRES,
    SEVERAL,
    Match,
    Verdict,
    is_near,
)
from mtsp.io.roads.addresses.parsing import parse, street_spans
from mtsp.io.roads.spelling import Word, key_of

_MOST_STREETS, _MOST_OFFERED = 30, 5


class _Rank(NamedTuple):
    """The lower, the better a reading explains the words."""

    may_be_longer: bool
    lacks_number: bool
    is_doubtful: bool
    unknown: int
    is_elsewhere: bool
    likeness: Likeness


def search(index: AddressIndex, words: Sequence[Word]) -> Verdict:
    matches = _exact(index, words)
    best = min(matches, key=_rank, default=None)
    if not (best and best.has_house and not best.parse.may_be_longer):
        matches += _loose(index, words)
    houses, doubt = _verdict(sorted(matches, key=_rank)) if matches else ([], "is not in the map")
    if all(one.likeness == Likeness.DOUBTFUL or one.parse.may_be_longer for one in matches):
        houses = [*houses[:2], *_similar(index, words), *houses[2:]]
    return Verdict(houses, doubt)


def _exact(index: AddressIndex, words: Sequence[Word]) -> list[Match]:
    found = {span: index.names.called(words[span.start : span.stop]) for span in street_spans(words)}
    streets = {span: street for span, street in found.items() if street is not None}
    return [
        Match(index, street, Likeness.SAME, parse(words, span, index))
        for span, street in streets.items()
        if not any(_is_longer_name(words, span, other) for other in streets)
    ]


def _loose(index: AddressIndex, words: Sequence[Word]) -> Iterator[Match]:
    for span, own in _loose_spans(index, words):
        if streets := sorted(index.names.like(own).items(), key=lambda one: one[1]):
            parsed, exact = parse(words, span, index), index.names.called(own)
            # With so many, the words are too few to tell one.
            least = Likeness.DOUBTFUL if len(streets) > _MOST_STREETS else Likeness.SAME
            for street, likeness in streets[:_MOST_STREETS]:
                if street != exact:
                    yield Match(index, street, max(likeness, least), parsed)


def _similar(index: AddressIndex, words: Sequence[Word]) -> list[House]:
    found = [
        (score, street, span)
        for span, own in _loose_spans(index, words)
        if not own[-1].text.isdecimal()
        for score, street in index.names.nearest([word.text for word in own])
    ]
    best = sorted(found, key=lambda one: -one[0])[:_MOST_OFFERED]
    matches = [Match(index, street, Likeness.DOUBTFUL, parse(words, span, index)) for _, street, span in best]
    matches.sort(key=lambda one: not one.is_there)
    return [house for one in matches for house in one.verdict.houses[:1]]


def _loose_spans(index: AddressIndex, words: Sequence[Word]) -> Iterator[tuple[range, Sequence[Word]]]:
    """A name that is not spelled as in the map stands alone or beside a number, and is no town's."""
    for span in street_spans(words):
        own = words[span.start : span.stop]
        outer = (words[k] for k in (span.start - 1, span.stop) if 0 <= k < len(words))
        beside = [word.text for word in outer if word.part == own[0].part]
        is_whole = not beside or any(text.isdecimal() or len(text) < 4 for text in beside)
        letters = [word.text for word in own if not word.text.isdecimal()]
        if is_whole and letters and key_of(word.text for word in own) not in index.localities:
            yield span, own


def _is_longer_name(words: Sequence[Word], span: range, other: range) -> bool:
    """12 E Main St is not 12e in Main Street."""
    return set(span) < set(other) and not all(words[k].text.isdecimal() for k in other if k not in span)


def _rank(match: Match) -> _Rank:
    parsed, likeness = match.parse, match.likeness
    is_doubtful = likeness == Likeness.DOUBTFUL
    return _Rank(
        parsed.may_be_longer, not parsed.number, is_doubtful, parsed.unknown, not match.is_there, likeness
    )


def _verdict(ranked: list[Match]) -> Verdict:
    """Of the streets that fit the words equally well, only one may have such a house."""
    equals = [one for one in ranked if _rank(one) == _rank(ranked[0])]
    best = min(equals, key=lambda one: (bool(one.verdict.doubt), not one.may_have_number))
    houses, doubt = best.verdict
    if doubt:
        others = [one for one in ranked if one in equals or one.has_house][:_MOST_OFFERED]
        offers = (house for one in others for house in one.verdict.houses[:1])
        return _under_another_spelling(best, others) or Verdict([*houses, *offers], doubt)
    rivals = [
        house
        for one in equals
        if one is not best and (one.has_house or one.may_have_number)
        for house in one.verdict.houses[:1]
        if one.verdict.doubt or not is_near(house, houses, NEXT_DOOR_METRES)
    ]
    return Verdict(houses + rivals, SEVERAL if rivals else "")


def _under_another_spelling(best: Match, others: list[Match]) -> Verdict | None:
    """A map may have the Avenue du Parc, and along it the houses of an Avenue Parc."""
    if best.likeness != Likeness.SAME or best.has_house:
        return None
    found = [one.verdict for one in others if _rank(one) == _rank(best)._replace(likeness=Likeness.SHORTENED)]
    is_plain = len(found) == 1 and not found[0].doubt
    return (
        found[0]
        if is_plain and is_near(found[0].houses[0], best.verdict.houses, SAME_STREET_METRES)
        else None
    )
