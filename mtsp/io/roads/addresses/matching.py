"""The houses that fit one reading of an address, and whether one of them is surely meant."""

from collections.abc import Callable
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from mtsp.io.roads.addresses.index import AddressIndex, House, Stretch, shape_of
from mtsp.io.roads.addresses.likeness import Likeness
from mtsp.io.roads.addresses.localities import Fit, metres_between
from mtsp.io.roads.addresses.numbers import Meaning, meanings, number_key, value_of
from mtsp.io.roads.addresses.parsing import Parse
from mtsp.io.roads.spelling import name_key

SEVERAL = "fits several places"
_NOT_AS_WRITTEN = "is not in the map as it is written"
_ELSEWHERE = "is in the map only in another town or postcode"
_SAME_HOUSE_METRES, NEXT_DOOR_METRES, SAME_STREET_METRES = 150, 60, 1500
_NEIGHBOURS = 3


class Verdict(NamedTuple):
    houses: list[House]
    doubt: str = ""


class Match:
    def __init__(self, index: AddressIndex, street: int, likeness: Likeness, parse: Parse) -> None:
        self._index, self._street, self.likeness, self.parse = index, street, likeness, parse
        self._postcode = index.postcode(parse.postcode)
        self._confining = index.localities.confining(parse.places)
        self._other_names = index.other_names(street)

    @cached_property
    def has_house(self) -> bool:
        return any(self._fit(house) >= 0 for _, houses in self._numbered for house in houses)

    @property
    def is_there(self) -> bool:
        """Whether the street is in the town that was named."""
        return self.has_house or bool(self._fitting)

    @cached_property
    def verdict(self) -> Verdict:
        houses, doubt = self._verdict()
        if self.likeness == Likeness.DOUBTFUL or self.parse.may_be_longer:
            doubt = _NOT_AS_WRITTEN
        return Verdict(houses, doubt)

    @property
    def may_have_number(self) -> bool:
        return any(map(self._may_have_number, self._fitting))

    def _verdict(self) -> Verdict:
        for k, (meaning, houses) in enumerate(self._numbered):
            if best := self._best(houses):
                if not meaning.is_sure:
                    others = [one for _, houses in self._numbered[k + 1 :] for one in self._best(houses)]
                    return Verdict(best + others, "has a number that the map lacks as it is written")
                rivals = best[1:] or self._rivals(best[0], meaning)
                return Verdict([best[0], *rivals], SEVERAL if rivals else "")
        elsewhere = _apart([house for _, houses in self._numbered for house in houses], _SAME_HOUSE_METRES)
        if not self._fitting:
            is_named = self.parse.postcode or not all(
                map(self._index.localities.is_region, self.parse.places)
            )
            doubt = _ELSEWHERE if is_named else _NOT_AS_WRITTEN
            return Verdict(elsewhere or self._middles(self._stretches), doubt)
        if not self.parse.number:
            return Verdict(self._middles(self._fitting), "has no house number")
        near = self._of_street(self._houses_near) + self._middles(self._fitting)[:1]
        if any(is_near(house, near, SAME_STREET_METRES) for house in elsewhere):
            return Verdict(elsewhere[:2] + near, _ELSEWHERE)
        return Verdict(near + elsewhere, "has a number that the map lacks")

    def _houses_near(self, street: int) -> list[House]:
        return self._index.houses_near(street, number_key(self.parse.number), self._fitting, _NEIGHBOURS)

    def _best(self, houses: list[House]) -> list[House]:
        """One for each place that fits best."""
        fits = [self._fit(house) for house in houses]
        highest = max([0, *fits])
        best = [house for house, fit in zip(houses, fits, strict=True) if fit == highest]
        direct = [house for house in best if not house.is_indirect]
        best = direct + [house for house in best if house.is_indirect and not is_near(house, direct, 1000)]
        if not best:
            return []
        # A shop and its building may both have the address.
        middle = [fmean(axis) for axis in zip(*(house.point for house in best), strict=True)]
        return _apart(sorted(best, key=lambda house: metres_between(house.point, middle)), _SAME_HOUSE_METRES)

    def _rivals(self, house: House, meaning: Meaning) -> list[House]:
        """What else may be meant, though it fits less well or is missing from the map."""
        if meaning.rival and (others := self._best(self._houses(Meaning(meaning.rival)))):
            return [one for one in others if not is_near(one, [house], NEXT_DOOR_METRES)]
        towns = self._town_fit(house)
        if Fit.ELSEWHERE in towns:
            in_town = (one for one in self._houses(meaning) if Fit.ELSEWHERE not in self._town_fit(one))
            return [] if house.area.is_firm else list(in_town)
        if Fit.OWN in towns or self._code_fit(house) > 0:
            return []
        pieces = {one.piece for one in self._stretches if one.middle.area == house.area}
        return self._middles([one for one in self._fitting if self._is_namesake(one, house, pieces)])

    def _is_namesake(self, stretch: Stretch, house: House, pieces: set[int]) -> bool:
        """Whether the house that is meant may as well be there, and only be missing from the map."""
        there, is_apart = stretch.middle, stretch.piece not in pieces
        if is_apart and self._fit(there) > self._fit(house):
            return True
        is_other_town = there.area.is_firm and name_key(there.area.town) != name_key(house.area.town)
        return (
            house.area.is_firm
            and is_other_town
            and self._fit(there) >= self._fit(house)
            and (self._may_have_number(stretch) or (is_apart and not stretch.values))
            and not is_near(there, [house], SAME_STREET_METRES)
        )

    def _fit(self, house: House) -> int:
        """Below 0 where the house is not where the address says. The higher, the surer that it is."""
        localities, is_coded = self._index.localities, house.code and house.code == self.parse.postcode
        if self._confining and self._confining.isdisjoint(house.area.fits) and not is_coded:
            return -1  # As below, but quickly: a name such as Main Street is in thousands of towns.
        towns, code = self._town_fit(house), self._code_fit(house)
        if code == Fit.ELSEWHERE:
            return -1
        if Fit.ELSEWHERE in towns:
            # The post's towns are not the map's, so a postcode decides unless the map is plain about both.
            is_shared = any(
                localities.means(place, town) for place in self.parse.places for town, *_ in self._postcode
            )
            return code if code > 0 and (is_shared or not house.area.is_firm) else -1
        # In Yonkers, New York, it is the state.
        plain = (
            fit
            for place, fit in zip(self.parse.places, towns, strict=True)
            if not (self.parse.may_name_town and localities.may_be_region(place))
        )
        town = max(plain, default=Fit.WIDE)
        if town > 0 or code > 0:
            return town + code
        is_enough = all(localities.is_enough(place, house.area) for place in self.parse.places)
        return 0 if is_enough and not (self.parse.unknown or self.parse.postcode) else -1

    def _town_fit(self, house: House) -> list[Fit]:
        return [
            Fit(self._index.localities.fit(place, house.area, house.point)) for place in self.parse.places
        ]

    def _code_fit(self, house: House) -> Fit:
        """People and maps often have the next postcode of the same town, or a firm's own."""
        code = self.parse.postcode
        if not code or not house.code:
            return Fit.WIDE
        if code == house.code:
            return Fit.OWN if house.postcode else Fit.NEAR
        if not self._postcode:
            is_alike = code[:2] == house.code[:2] if house.postcode else code[0] == house.code[0]
            return Fit.WIDE if is_alike or shape_of(code) != shape_of(house.code) else Fit.ELSEWHERE
        town, reach = name_key(house.area.town), SAME_STREET_METRES * (1 if house.postcode else 2)
        is_next = any(
            (its_town == town or not house.area.is_firm) and metres_between(point, house.point) < reach
            for its_town, *point in self._postcode
        )
        return Fit.WIDE if is_next else Fit.ELSEWHERE

    def _may_have_number(self, stretch: Stretch) -> bool:
        return bool(self.parse.number) and value_of(number_key(self.parse.number)) in stretch.values

    def _middles(self, stretches: list[Stretch]) -> list[House]:
        ranked = sorted(stretches, key=lambda one: (-self._fit(one.middle), -len(one.values)))
        return _apart([one.middle for one in ranked], SAME_STREET_METRES)

    @cached_property
    def _numbered(self) -> list[tuple[Meaning, list[House]]]:
        number, leads = self.parse[:2]
        if not number:
            return []
        numbering = max(map(self._index.numbering, (self._street, *self._other_names)))
        return [(one, self._houses(one)) for one in meanings(number, leads, numbering, self._index.country)]

    def _houses(self, meaning: Meaning) -> list[House]:
        houses = self._of_street(lambda street: self._index.houses(street, meaning.key))
        return [house for house in houses if not (meaning.is_literal and house.is_indirect)]

    def _of_street(self, houses_of: Callable[[int], list[House]]) -> list[House]:
        others = (
            house for other in self._other_names for house in houses_of(other) if self._is_along(other, house)
        )
        return [*houses_of(self._street), *others]

    def _is_along(self, other: int, house: House) -> bool:
        """Another name holds only near the ways that bear it."""
        return any(
            metres_between(point, house.point) < SAME_STREET_METRES for point in self._other_names[other]
        )

    @cached_property
    def _stretches(self) -> list[Stretch]:
        others = (
            one
            for other in self._other_names
            for one in self._index.stretches(other)
            if self._is_along(other, one.middle)
        )
        return [*self._index.stretches(self._street), *others]

    @cached_property
    def _fitting(self) -> list[Stretch]:
        return [one for one in self._stretches if self._fit(one.middle) >= 0]


def is_near(house: House, others: list[House], metres: float) -> bool:
    return any(metres_between(house.point, other.point) < metres for other in others)


def _apart(houses: list[House], metres: float, most: int = 5) -> list[House]:
    kept: list[House] = []
    for house in houses:
        if len(kept) < most and not is_near(house, kept, metres):
            kept.append(house)
    return kept
