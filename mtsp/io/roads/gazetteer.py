"""Finds an address in a map. Whatever is not plain is left to the user."""

import threading
from functools import lru_cache
from pathlib import Path

from mtsp.io.roads.addresses.index import AddressIndex, House
from mtsp.io.roads.addresses.search import search
from mtsp.io.roads.cache import digest_of
from mtsp.io.roads.extract import from_cache
from mtsp.io.roads.finding import Candidate, Finding
from mtsp.io.roads.spelling import words_in
from mtsp.model.roads import Point

_MOST_CANDIDATES, _MOST_WORDS, _MOST_LETTERS = 5, 30, 300
_MOST_STREETS = 2000
# The countries that write the number before the street, and the postcode after the town.
_POSTCODE_LAST = ("US", "CA", "GB", "IE", "AU", "NZ", "ZA", "SG")
_NUMBER_FIRST = (*_POSTCODE_LAST, "FR", "MC", "LU")
_FORMAT = 2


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
            houses, doubt = search(self._index, words)
        found: dict[Point, Candidate] = {}
        for house in houses:
            found.setdefault(house.point, _candidate(house, self._index.country, is_sure=not doubt))
        return Finding(tuple(found.values())[:_MOST_CANDIDATES], not doubt, doubt)


def _candidate(house: House, country: str, *, is_sure: bool) -> Candidate:
    """A guessed town tells candidates apart, but would contradict many an address that is right."""
    street, number, postcode, town = house.street, house.number, house.postcode, house.area.town
    first = f"{number} {street}" if country in _NUMBER_FIRST else f"{street} {number}"
    named = town if house.area.is_firm or not is_sure else ""
    last = f"{named} {postcode}" if country in _POSTCODE_LAST else f"{postcode} {named}"
    label = ", ".join(filter(None, (first.strip(), last.strip())))
    return Candidate(label, *house.point, street, number, town)
