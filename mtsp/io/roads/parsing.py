"""The ways to read an address as a map's street, a number, a town and a postcode."""

import re
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from mtsp.io.read.tables.words import Vocabulary
from mtsp.io.roads.localities import Localities
from mtsp.io.roads.spelling import key_of, spelled_out, typing_errors_allowed

_LONGEST_NAME = 7
_FILLER = Vocabulary("no nr num number nummer haus")
_NUMBER_ENDING = re.compile(r"[a-z]|bis|ter")


class Parse(NamedTuple):
    """One way to read an address."""

    street: str
    number: str
    town: str
    postcode: str
    errors: int
    unexplained: int
    """Words that make it doubtful."""
    passed_over: int


class AddressParser:
    def __init__(self, usual: Mapping[str, str], localities: Localities) -> None:
        """`usual` gives a street's key for each of its spellings."""
        self._usual, self._streets, self._localities = usual, list(usual), localities

    def parses(self, parts: list[list[str]], fuzzy: bool) -> Iterator[Parse]:
        """Any words in a row may be the street. A comma may also stand between its name and its number."""
        words = [word for part in parts for word in part]
        part_of = [k for k, part in enumerate(parts) for _ in part]
        for first, end in combinations(range(len(words) + 1), 2):
            if end - first > _LONGEST_NAME or part_of[first] != part_of[end - 1]:
                continue
            for street, errors in self._streets_called(words[first:end], fuzzy):
                for number in _numbers_beside(words, part_of, first, end):
                    rest = [k for k in range(len(words)) if not (first <= k < end or k in number)]
                    town, town_errors, postcode, rest = self._locality(words, rest)
                    strange = [k for k in rest if words[k] not in _FILLER]
                    # Once the locality is known, a floor, a firm or a country does no harm, nor does FL-.
                    if town or postcode:
                        beside = (first - 1, end, *(k + 1 for k in number[-1:]))
                        strange = [
                            k
                            for k in strange
                            if (words[k].isdecimal() and not number)
                            or (
                                part_of[k] == part_of[first]
                                and k in beside
                                and words[k + 1 : k + 2] != [postcode]
                            )
                            or (not town and postcode not in self._localities.postcodes)
                        ]
                    doubts = len(strange) + self._localities.contradict(town, postcode)
                    key = "-".join(words[k] for k in number)
                    yield Parse(street, key, town, postcode, errors + town_errors, doubts, len(rest))

    def _streets_called(self, words: list[str], fuzzy: bool) -> list[tuple[str, int]]:
        key = key_of(words)
        if not fuzzy:
            return [(self._usual[key], 0)] if key in self._usual else []
        if key in self._usual or words[0].isdecimal() or words[-1].isdecimal():
            return []
        return [
            (self._usual[street], max(1, int(errors)))
            for text in {key, spelled_out(words)}
            for street, errors, _ in process.extract(
                text, self._streets, scorer=OSA.distance, score_cutoff=typing_errors_allowed(text)
            )
        ]

    def _locality(self, words: list[str], rest: list[int]) -> tuple[str, int, str, list[int]]:
        """The town with its typing errors, the postcode, and the words that are neither."""
        runs = [
            rest[first:end]
            for first, end in combinations(range(len(rest) + 1), 2)
            if rest[end - 1] - rest[first] == end - 1 - first < _LONGEST_NAME
        ]
        runs.sort(key=len, reverse=True)
        codes = [run for run in runs if "".join(words[k] for k in run) in self._localities.postcodes]
        code = (codes or [[k] for k in rest if words[k].isdecimal() and len(words[k]) > 3] or [[]])[0]
        towns = [
            (found[1], -len(run), run, found[0])
            for run in runs
            if not any(k in code or words[k].isdecimal() for k in run)
            and (found := self._localities.town_called(key_of([words[k] for k in run])))
        ]
        errors, _, named, town = min(towns, default=(0, 0, [], ""))
        return town, errors, "".join(words[k] for k in code), [k for k in rest if k not in (*code, *named)]


def _numbers_beside(words: list[str], part_of: list[int], first: int, end: int) -> list[range]:
    """Which words may be the house's number: 7, 7 b or 7-9, after the street or before it."""

    def is_number(found: range) -> bool:
        if not (found.start >= 0 and found.stop <= len(words) and words[found.start].isdecimal()):
            return False
        if len(found) == 1:
            after = found.stop
            return after in (first, len(words)) or not is_number(range(found.start, after + 1))
        last, together = words[found[-1]], part_of[found.start] == part_of[found[-1]]
        return together and bool(_NUMBER_ENDING.fullmatch(last) or (last.isdecimal() and len(last) < 4))

    after = end + (end < len(words) and words[end] in _FILLER)
    ways = (
        range(after, after + 1),
        range(after, after + 2),
        range(first - 1, first),
        range(first - 2, first),
    )
    # Beyond a comma it stands alone, or it is a floor's or a post box's.
    found = [
        way
        for way in filter(is_number, ways)
        if (part := part_of[way.start]) == part_of[first]
        or part_of.count(part) - (way.start > end) == len(way)
    ]
    # A long number may be the postcode.
    return [*found, range(0)] if all(len(words[way.start]) > 3 for way in found) else found
