"""Whether a house lies in the town and the postcode that an address names."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from mtsp.model.roads import Point

_METRES_A_DEGREE = 111_195
_QUARTER_METRES = 2000
_SHORTEST_MISTYPED = 4


class Fit(IntEnum):
    ELSEWHERE = -1
    WIDE = 0
    """Such as a country, which neither confirms a place nor contradicts it."""
    AROUND = 1
    NEAR = 2
    """The nearest centre, or what the neighbours say."""
    INSIDE = 3
    OWN = 4
    """The house says so itself."""


class Area(NamedTuple):
    """Houses that lie in the same places."""

    town: str
    is_firm: bool
    """Whether the town is more than a guess from the surroundings."""
    fits: dict[str, Fit]


class Names(NamedTuple):
    """A map's places, by their keys."""

    called: dict[str, list[str]]
    """The places that each of their names may mean."""
    quarters: dict[str, list[Point]]
    towns: list[str]
    cut_regions: list[str]
    """The map has only a part of their boundary."""
    vague: list[str]
    """Smaller places, of which the map does not say where they lie."""
    home: list[str]
    """The country and the states that its houses name."""


def metres_between(one: Sequence[float], other: Sequence[float]) -> float:
    east = (one[1] - other[1]) * math.cos(math.radians(one[0]))
    return _METRES_A_DEGREE * math.hypot(one[0] - other[0], east)


class Localities:
    def __init__(self, names: Names) -> None:
        self._called, self._quarters, self._towns = names.called, names.quarters, set(names.towns)
        self._home, self._cut, self._vague = set(names.home), set(names.cut_regions), set(names.vague)
        self._spellings = [key for key in names.called if len(key) >= _SHORTEST_MISTYPED]

    def __contains__(self, key: str) -> bool:
        return key in self._called

    def mistyped_as(self, key: str) -> str | None:
        found = process.extract(key, self._spellings, scorer=OSA.distance, score_cutoff=1)
        is_plain = len(key) >= _SHORTEST_MISTYPED and len({self._called[one][0] for one, *_ in found}) == 1
        return found[0][0] if is_plain else None

    def means(self, key: str, place: str) -> bool:
        return place in self._called[key]

    def is_region(self, key: str) -> bool:
        return self.may_be_region(key) and not self._towns.intersection(self._called[key])

    def may_be_region(self, key: str) -> bool:
        """New York is a city and a state."""
        return any(map(self._is_wide, self._called[key]))

    def confining(self, keys: list[str]) -> set[str]:
        """Places of which an area must have one, to fit all those keys. Empty if that cannot be said."""
        for key in keys:
            places = self._called[key]
            if not any(one in self._quarters or one in self._vague or self._is_wide(one) for one in places):
                return set(places)
        return set()

    def fit(self, key: str, area: Area, point: Point) -> Fit:
        return max(self._fit(place, area, point) for place in self._called[key])

    def is_enough(self, key: str, area: Area) -> bool:
        """Whether a wide place will do alone. It may be the next city, if the house is plainly in another."""
        places = set(self._called[key])
        is_around = bool(places & (self._home | area.fits.keys())) and not places & self._towns
        return is_around or not (area.is_firm or places <= self._vague)

    def _fit(self, place: str, area: Area, point: Point) -> Fit:
        if place in area.fits:
            return area.fits[place]
        centres = () if area.is_firm and place in self._towns else self._quarters.get(place, ())
        if any(metres_between(point, centre) < _QUARTER_METRES for centre in centres):
            return Fit.AROUND
        return Fit.WIDE if self._is_wide(place) or place in self._vague else Fit.ELSEWHERE

    def _is_wide(self, place: str) -> bool:
        return place in self._home or place in self._cut
