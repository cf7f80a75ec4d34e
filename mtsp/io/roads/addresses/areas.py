"""Which towns and postcode each house lies in, by its own word, the boundaries and its neighbours."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from babel import Locale, localedata
from babel.languages import get_official_languages
from scipy.spatial import KDTree

from mtsp.io.roads.addresses.localities import Area, Fit, Names
from mtsp.io.roads.addresses.survey import PLACE_LEVEL, REGION_LEVEL, Boundary, Postal, Survey
from mtsp.io.roads.extract import QUARTERS, SETTLEMENTS, Settlement
from mtsp.io.roads.spelling import name_key, postcode_key
from mtsp.support.arrays import Floats, Longs

_MUNICIPAL_LEVEL = 8
_EARTH_METRES, _TOWN_METRES, _POSTCODE_METRES = 6_371_000, 400, 1000
_REACHES = ((SETTLEMENTS, 10_000), (("city",), 15_000), (QUARTERS, 3000))
_LEAST_HOUSES = 3
# What people leave out: Frankfurt am Main, Queens County, Stadt Wien.
_ADDITION = re.compile(
    r"^(?:city of|town of|village of|london borough of|stadt|gemeinde) | (?:county|city|township|kommun)$"
    r"|(?:[ -](?:am|an der|im|bei|ob der|sur|upon|on|nad|pod)[ -]| ?[(/]).*",
    re.IGNORECASE,
)


class Areas:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._postals = survey, list(survey.postals)
        self._own, self._degrees = np.array(survey.postal_of, int), np.reshape(survey.degrees, (-1, 2))
        self._points = _in_space(self._degrees)
        self._tagged = {name_key(postal.town) for postal in self._postals} - {""}
        self._towns = self._tagged | {
            name_key(one.names[0]) for one in survey.settlements if one.kind in SETTLEMENTS
        }
        self._finest = defaultdict[str, int](int)
        for one in survey.boundaries:
            if one.level < PLACE_LEVEL:
                self._finest[name_key(one.names[0])] = max(self._finest[name_key(one.names[0])], one.level)
        self._bounded = {name_key(one.names[0]) for one in survey.boundaries if not one.shape.is_empty}
        self.country = max(survey.countries, key=survey.countries.__getitem__, default="")

    def of_rows(self) -> tuple[list[Area], Longs, list[str]]:
        """The areas, which of them each row has, and its postcode or else that of its surroundings."""
        survey = self._survey
        centres = np.reshape([one[2:] for one in survey.settlements], (-1, 2))
        within, enclosures = _enclosures(np.concatenate([self._degrees, centres]), survey.boundaries)
        within, around_centres = np.split(within, [len(self._degrees)])

        def nearest_centre(kinds: Sequence[str], metres: float) -> Longs:
            chosen = [k for k, one in enumerate(survey.settlements) if one.kind in kinds]
            return np.array([*chosen, -1])[_nearest(_in_space(centres[chosen]), self._points, metres)]

        columns = [within, *self._postal_towns()]
        columns += [nearest_centre(*reach) for reach in _REACHES]
        firsts, area_of = _distinct_rows(columns)
        areas = [
            self._area(
                self._postals[own],
                [self._postals[k].town for k in (by_postcode, by_neighbour) if k >= 0],
                enclosures[inside],
                [(survey.settlements[k], enclosures[around_centres[k]]) for k in near if k >= 0],
            )
            for inside, own, by_postcode, by_neighbour, *near in np.transpose(
                [one[firsts] for one in columns]
            )
        ]
        codes = [*(postcode_key(one.postcode) for one in self._postals), ""]
        drawn = [
            next((postcode_key(one.names[0]) for one in some if not one.level), "") for some in enclosures
        ]
        rows = zip(
            self._own, within, self._neighbours(list(map(bool, codes[:-1])), _POSTCODE_METRES), strict=True
        )
        return areas, area_of, [codes[own] or drawn[inside] or codes[near] for own, inside, near in rows]

    def _postal_towns(self) -> list[Longs]:
        """For each row, postals that have its own town, its postcode's and its nearest neighbour's, or -1."""
        postals, houses = self._postals, np.bincount(self._own, minlength=len(self._postals))
        in_town, in_postcode = Counter[str](), defaultdict[str, Counter[str]](Counter)
        for postal, count in zip(postals, houses.tolist(), strict=True):
            if postal.town:
                in_town[postal.town] += count
                in_postcode[postal.postcode][postal.town] += count
        # A town that hardly any house names may be a slip, which must not spread.
        least = min(_LEAST_HOUSES, max(in_town.values(), default=0))
        with_town = {one.town: k for k, one in enumerate(postals) if one.town and in_town[one.town] >= least}
        usual = {code: towns.most_common(1)[0][0] for code, towns in in_postcode.items() if code}
        alike = {one[:2]: k for k, one in enumerate(postals)}
        own = np.array([alike[one[:2]] for one in postals], int)
        by_postcode = np.array([with_town.get(usual.get(one.postcode, ""), -1) for one in postals], int)
        by_town = np.array([*(with_town.get(one.town, -1) for one in postals), -1])
        neighbours = self._neighbours([one.town in with_town for one in postals], _TOWN_METRES)
        return [own[self._own], by_postcode[self._own], by_town[neighbours]]

    def _neighbours(self, counts: list[bool], metres: float) -> Longs:
        """For each row, the postal of the nearest row whose postal counts, or -1."""
        has, found = np.array(counts, bool)[self._own], self._own.copy()
        found[~has] = np.append(self._own[has], -1)[_nearest(self._points[has], self._points[~has], metres)]
        return found

    def names(self) -> Names:
        survey, called = self._survey, defaultdict[str, set[str]](set)
        boundaries = [one for one in survey.boundaries if one.level]
        tags = {name for postal in self._postals for name in (postal.town, *postal.districts)}
        home = [*self._country_names(), *survey.states]
        lists = [one.names for one in survey.settlements] + [one.names for one in boundaries]
        lists += [[name] for name in (*tags, *home)]
        for names in lists:
            for name in (*names, _ADDITION.sub("", names[0])):
                if (key := name_key(name)) and not key.isdecimal():
                    called[key].add(name_key(names[0]))
        quarters = defaultdict(list)
        for settlement in survey.settlements:
            if settlement.kind in QUARTERS:
                quarters[name_key(settlement.names[0])].append(settlement[2:])
        cut = [one for one in boundaries if one.level <= REGION_LEVEL and one.shape.is_empty]
        cut_regions = {name_key(one.names[0]) for one in cut}
        located = {*self._towns, *self._bounded, *quarters, *cut_regions, *map(name_key, home)}
        return Names(
            {key: sorted(usual) for key, usual in called.items()},
            quarters,
            sorted(self._towns),
            sorted(cut_regions),
            sorted({name_key(names[0]) for names in lists} - located),
            sorted(set(map(name_key, home))),
        )

    def _area(
        self,
        postal: Postal,
        likely: list[str],
        enclosure: list[Boundary],
        near: list[tuple[Settlement, list[Boundary]]],
    ) -> Area:
        """Other houses name the `likely` towns. Each centre that is `near` has its enclosure."""
        fits, municipality = {}, self._municipality(enclosure)
        for settlement, its_enclosure in near:
            key = name_key(settlement.names[0])
            # The centre that is nearest may be the next town's.
            is_other = key in self._bounded or ((postal.town or likely) and key in self._tagged)
            if not is_other and municipality in (self._municipality(its_enclosure), ""):
                fits[key] = Fit.NEAR
        for key in () if postal.town else map(name_key, likely):
            if not (municipality and key in self._bounded):
                fits[key] = Fit.NEAR
        for one in enclosure:
            if one.level:
                fits[name_key(one.names[0])] = Fit.WIDE if self._is_region(one) else Fit.INSIDE
        fits |= {name_key(name): Fit.OWN for name in (postal.town, *postal.districts) if name}
        guesses = [*likely, *(one.names[0] for one, _ in near if name_key(one.names[0]) in fits), ""]
        return Area(postal.town or municipality or guesses[0], bool(postal.town or municipality), fits)

    def _municipality(self, enclosure: list[Boundary]) -> str:
        towns = [one for one in enclosure if 0 < one.level <= _MUNICIPAL_LEVEL and not self._is_region(one)]
        return towns[-1].names[0] if towns else ""

    def _is_region(self, boundary: Boundary) -> bool:
        """Berlin is a state and a city. The canton of Zürich is no city, since it holds one of that name."""
        key = name_key(boundary.names[0])
        return boundary.level <= REGION_LEVEL and (
            key not in self._towns or boundary.level < self._finest[key]
        )

    def _country_names(self) -> Iterator[str]:
        code = self.country
        for language in filter(localedata.exists, ("en", *get_official_languages(code, de_facto=True))):
            if name := Locale.parse(language).territories.get(code):
                yield from (name, code)
        yield from {"US": ("USA", "United States of America"), "GB": ("UK", "Great Britain")}.get(code, ())


def _distinct_rows(columns: list[Longs]) -> tuple[Longs, Longs]:
    """The first row of each kind, and each row's kind. `np.unique` on an axis takes more memory."""
    kinds = np.zeros(len(columns[0]), int)
    for column in columns:
        combined = kinds * (column.max(initial=0) + 2) + column + 1
        _, firsts, kinds = np.unique(combined, return_index=True, return_inverse=True)
    return firsts, kinds


def _in_space(degrees: Floats) -> Floats:
    north, east = np.radians(degrees).T
    axes = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return _EARTH_METRES * np.column_stack(axes)


def _nearest(known: Floats, points: Floats, metres: float) -> Longs:
    """One past the last, where none is that near."""
    found: Longs = KDTree(known).query(points, distance_upper_bound=metres)[1]
    return found


def _enclosures(degrees: Floats, boundaries: list[Boundary]) -> tuple[Longs, list[list[Boundary]]]:
    """Each point's number in a list of the boundaries around it, the widest first."""
    order = np.argsort(degrees[:, 0])
    north, east = np.ascontiguousarray(degrees[order].T)
    within, enclosures = np.zeros(len(degrees), int), list[list[Boundary]]([[]])
    for boundary in sorted(boundaries, key=lambda one: one.level):
        if not boundary.shape.is_empty:
            low, west, high, far_east = boundary.shape.bounds
            first, end = north.searchsorted([low, high])
            rows = first + np.flatnonzero((west < east[first:end]) & (east[first:end] < far_east))
            shapely.prepare(boundary.shape)
            inside = order[rows[shapely.contains_xy(boundary.shape, north[rows], east[rows])]]
            before, which = np.unique(within[inside], return_inverse=True)
            within[inside] = len(enclosures) + which
            enclosures += [[*enclosures[k], boundary] for k in before]
    return within, enclosures
