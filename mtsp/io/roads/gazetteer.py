"""Finds an address in a map. Whatever is not plain is said, or left to the user."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import fuzz, process

from mtsp.io.roads.cache import digest_of
from mtsp.io.roads.extract import Directory, House, directory_of
from mtsp.io.roads.finding import Candidate, Finding
from mtsp.io.roads.localities import Localities, in_metres
from mtsp.io.roads.parsing import AddressParser, Parse
from mtsp.io.roads.spelling import key_of, name_key, number_keys, spelled_out, tokens

_SAME_HOUSE_METRES, _SAME_STREET_METRES = 200, 3000
_MOST_CANDIDATES, _MOST_TOKENS = 5, 24
_NEAR_NUMBERS = 10


class _Hit(NamedTuple):
    is_doubtful: bool
    unexplained: int
    errors: int
    lacks_number: bool
    misfit: int
    passed_over: int
    house: House
    parse: Parse


def gazetteer_of(path: Path) -> "Gazetteer":
    return _gazetteer(path, digest_of(path))


@lru_cache(1)
def _gazetteer(path: Path, _digest: str) -> "Gazetteer":
    return Gazetteer(directory_of(path))


class Gazetteer:
    def __init__(self, directory: Directory) -> None:
        self.settlements, self._localities = directory.settlements, Localities(directory)
        self._houses, self._spots = defaultdict[str, list[House]](list), defaultdict[str, list[House]](list)
        key = lru_cache(None)(name_key)
        for house in directory.houses:
            self._houses[key(house.street)].append(house)
        other_names: dict[str, str] = {}
        for names, latitude, longitude in directory.streets:
            self._spots[key(names[0])].append(House(names[0], "", "", "", latitude, longitude))
            other_names |= dict.fromkeys(map(key, names[1:]), key(names[0]))
        self._usual = other_names | {street: street for street in (*self._houses, *self._spots)}
        # A typing error beside an e would count twice in a key, so names are also kept with all their e's.
        written = {
            house.street for places in (*self._houses.values(), *self._spots.values()) for house in places
        }
        self._usual = {spelled_out(tokens(name)): key(name) for name in sorted(written)} | self._usual
        self._usual.pop("", None)
        self._streets = list(self._usual)
        self._parser = AddressParser(self._usual, self._localities)
        self.find = lru_cache(20_000)(self._find)

    def _find(self, address: str) -> Finding:
        parts = [words for part in re.split(r"[,;\n]", address) if (words := tokens(part))]
        if sum(map(len, parts)) > _MOST_TOKENS:
            return Finding((), remark="is too long for an address")
        hits = self._hits(parts, fuzzy=False)
        if not hits or hits[0].is_doubtful or hits[0].unexplained:
            hits = sorted(hits + self._hits(parts, fuzzy=True))
        if not hits:
            return Finding(self._similar(parts), remark="is not in the map")
        best = hits[0]
        rivals = _apart([hit for hit in hits if hit[:-2] == best[:-2]])
        if best.is_doubtful:
            return Finding(self._candidates(_apart(hits)), remark="is not in the map as it is written")
        if len(rivals) > 1:
            return Finding(self._candidates(rivals), remark="fits several places")
        return Finding(self._candidates(rivals), True, self._remark(best))

    def _remark(self, hit: _Hit) -> str:
        house, parse = hit.house, hit.parse
        if hit.lacks_number:
            return "matched to the street alone" + (f", at number {house.number}" if house.number else "")
        if hit.errors:
            return "spelled otherwise"
        if parse.postcode and parse.passed_over and not parse.town:
            return "found by its postcode"
        if not (parse.town or parse.postcode):
            towns = {self._localities.around(spot).town for spot in self._spots[parse.street]}
            return "names no town, and the street is in several" if len(towns) > 1 else ""
        return ""

    def _hits(self, parts: list[list[str]], fuzzy: bool) -> list[_Hit]:
        return sorted(hit for parse in set(self._parser.parses(parts, fuzzy)) for hit in self._places(parse))

    def _places(self, parse: Parse) -> Iterator[_Hit]:
        """The houses of that number, and for each town the best that the street alone gives."""

        def hit(house: House, lacks_number: bool) -> _Hit:
            fit = self._localities.fit(house, parse.town, parse.postcode)
            doubtful = bool(parse.unexplained or (fit <= 0 and (parse.town or parse.postcode)))
            misfit = -min(fit, 1) if lacks_number else -fit
            return _Hit(
                doubtful,
                parse.unexplained,
                parse.errors,
                lacks_number,
                misfit,
                parse.passed_over,
                house,
                parse,
            )

        houses = self._houses[parse.street]
        exact = [hit(house, False) for house in houses if parse.number in number_keys(house.number)]
        yield from exact
        if any(not one.is_doubtful for one in exact):
            return
        by_town = defaultdict(list)
        for house in (*houses, *self._spots[parse.street]):
            one = hit(house, True)
            is_there = not one.is_doubtful and bool(parse.town or parse.postcode)
            by_town[is_there or self._localities.around(house).town].append(one)
        for hits in by_town.values():
            yield from _on_the_street(hits, parse.number)

    def _similar(self, parts: list[list[str]]) -> tuple[Candidate, ...]:
        names = (key_of([word for word in part if not word.isdecimal()]) for part in parts)
        found = [
            one
            for name in names
            for one in process.extract(name, self._streets, scorer=fuzz.ratio, score_cutoff=75)
        ]
        number = next((word for part in parts for word in part if word.isdecimal() and len(word) < 4), "")
        streets = (self._usual[street] for street, *_ in sorted(found, key=lambda one: -one[1]))
        return self._candidates(
            [min(self._places(Parse(street, number, "", "", 0, 0, 0))) for street in streets]
        )

    def _candidates(self, hits: list[_Hit]) -> tuple[Candidate, ...]:
        found = {}
        for house in (hit.house for hit in hits[:_MOST_CANDIDATES]):
            around = self._localities.around(house)
            parts = (f"{house.street} {house.number}", f"{house.postcode} {house.town or around.town}")
            label = ", ".join(filter(None, map(str.strip, parts)))
            found[house[-2:]] = Candidate(
                label, *house[-2:], house.street, house.number, house.town or around.town
            )
        return tuple(found.values())


def _on_the_street(hits: list[_Hit], number: str) -> list[_Hit]:
    """A house with nearly that number, or else the middle. Namesakes that lie apart give several."""

    def gap(house: House) -> float:
        ours, theirs = (re.match(r"\d{1,9}", text) for text in (number, house.number))
        return abs(int(ours[0]) - int(theirs[0])) if ours and theirs else math.inf

    if gap((nearest := min(hits, key=lambda hit: gap(hit.house))).house) <= _NEAR_NUMBERS:
        return [nearest]
    hits = [hit for hit in hits if not hit.house.number] or hits
    middle = [sum(axis) / len(hits) for axis in zip(*map(_spot, hits), strict=True)]
    hits = sorted(hits, key=lambda hit: math.dist(_spot(hit), middle))
    return [hit._replace(house=hit.house._replace(number="")) for hit in _apart(hits)]


def _spot(hit: _Hit) -> tuple[float, float, float]:
    return in_metres(hit.house.latitude, hit.house.longitude)


def _apart(hits: list[_Hit]) -> list[_Hit]:
    """One for each place: a shop and its building may both have the address."""
    kept: list[_Hit] = []
    for hit in hits:
        metres = _SAME_HOUSE_METRES if hit.house.number and not hit.lacks_number else 0
        for other in kept:
            same_town = hit.parse.town or hit.parse.postcode or hit.house == other.house
            reach = metres or (_SAME_STREET_METRES if same_town else _SAME_STREET_METRES / 3)
            if other.parse.street == hit.parse.street and math.dist(_spot(hit), _spot(other)) < reach:
                break
        else:
            kept.append(hit)
    return kept
