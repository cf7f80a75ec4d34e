"""Whether a spot lies in a town or a postcode. A house that names neither goes by its neighbours."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA
from scipy.spatial import KDTree

from mtsp.io.roads.extract import QUARTERS, SETTLEMENTS, Directory, House
from mtsp.io.roads.spelling import name_key, tokens, typing_errors_allowed

_METRES_A_DEGREE = 111_195


class Surroundings(NamedTuple):
    town: str
    """For people."""
    towns: set[str]
    postcode: str


class _Nearest:
    def __init__(self, things: Sequence[Any], metres: float) -> None:
        self._things, self._metres = things, metres
        self._tree = KDTree(np.reshape([in_metres(one.latitude, one.longitude) for one in things], (-1, 3)))

    def to(self, house: House) -> Any:
        found = self._tree.query(
            in_metres(house.latitude, house.longitude), distance_upper_bound=self._metres
        )[1]
        return self._things[found] if found < len(self._things) else None


def in_metres(latitude: float, longitude: float) -> tuple[float, float, float]:
    north, east, radius = math.radians(latitude), math.radians(longitude), math.degrees(_METRES_A_DEGREE)
    return (
        radius * math.cos(north) * math.cos(east),
        radius * math.cos(north) * math.sin(east),
        radius * math.sin(north),
    )


def postcode_key(postcode: str) -> str:
    """Without a country's letters before it."""
    words = tokens(postcode)
    return "".join(words[-1:] if len(words) == 2 and words[0].isalpha() and len(words[1]) > 3 else words)


class Localities:
    def __init__(self, directory: Directory) -> None:
        houses, settlements = directory.houses, directory.settlements
        codes = defaultdict[str, Counter[str]](Counter)
        for (town, postcode), count in Counter((house.town, house.postcode) for house in houses).items():
            codes[name_key(town)][postcode_key(postcode)] += count
        self.postcodes = {code for counts in codes.values() for code in counts} - {""}
        self._postcodes_of = {
            town: {
                code for code, count in counts.items() if code and 5 * count >= counts.total() - counts[""]
            }
            for town, counts in codes.items()
            if town
        }
        with_town = sum((counts for town, counts in codes.items() if town), Counter[str]())
        self._has_postcode = {
            town: usual
            | {code for code, count in codes[town].items() if code and 10 * count >= with_town[code]}
            for town, usual in self._postcodes_of.items()
        }
        self._usual = {name_key(name): name_key(one.names[0]) for one in settlements for name in one.names}
        self._usual |= {town: town for town in self._postcodes_of if not town.isdecimal()}
        self._towns = list(self._usual)
        self._settled = [
            _Nearest([one for one in settlements if one.kind in kinds], metres)
            for kinds, metres in ((SETTLEMENTS, 10_000), (QUARTERS, 1500), (("city",), 8000))
        ]
        self._with_town = _Nearest([house for house in houses if house.town], 400)
        self._with_postcode = _Nearest([house for house in houses if house.postcode], 1000)

    def town_called(self, key: str) -> tuple[str, int] | None:
        """Its key, and the typing errors."""
        if key in self._usual:
            return self._usual[key], 0
        allowed = typing_errors_allowed(key)
        found = allowed and process.extractOne(key, self._towns, scorer=OSA.distance, score_cutoff=allowed)
        return (self._usual[found[0]], int(found[1])) if found else None

    def contradict(self, town: str, postcode: str) -> bool:
        """Whether the map has that postcode only in other towns."""
        own = self._has_postcode.get(town)
        return bool(
            own and postcode not in own and any(postcode in codes for codes in self._has_postcode.values())
        )

    def around(self, house: House) -> Surroundings:
        names = [one.names[0] for nearest in self._settled if (one := nearest.to(house))]
        named, coded = self._with_town.to(house), self._with_postcode.to(house)
        towns = set(map(name_key, names))
        if named and (own := name_key(named.town)) in self._usual:
            # The centre that is nearest may be the next town's, so only names that no house has are added.
            towns = {own} | (towns - self._postcodes_of.keys())
            names.insert(0, named.town)
        return Surroundings(next(iter(names), ""), towns, coded.postcode if coded else "")

    def fit(self, house: House, town: str, postcode: str) -> int:
        """Above 0 where it lies there, below where it does not. What a house says itself counts double."""
        around, fit = self.around(house), 0
        own_code = postcode_key(house.postcode or around.postcode)
        if town and name_key(house.town) == town:
            fit += 2
        elif town and (town in around.towns or self._shares(town, house, own_code)):
            fit += 1
        elif town:
            fit -= 2 if house.town else 1
        if postcode and own_code and (postcode in self.postcodes or not town):
            fit += (2 if house.postcode else 1) * (1 if own_code == postcode else -1)
        return fit

    def _shares(self, town: str, house: House, postcode: str) -> bool:
        """A village is also known by its parish, whose postcode it has."""
        return bool(house.postcode) and self._postcodes_of.get(town) == {postcode}
