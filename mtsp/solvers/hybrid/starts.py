"""First routes of three kinds. Which suits a problem is left to the competition."""

import itertools
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from mtsp.kernels.metrics import legs_in
from mtsp.kernels.randomness import new_state
from mtsp.model.places import ANYBODY
from mtsp.model.problem import Problem
from mtsp.solvers.hybrid.construct import insert_all, order_by_nearest, split
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.lin_kernighan import ABSENT, SIZE, new_path, shorten
from mtsp.solvers.hybrid.routes import load, new_routes, to_links
from mtsp.support.arrays import Floats, Ints

# For a tour that only gives the scale, and for one that is cut into routes.
_ROUGH_WORK_A_STOP, _WORK_A_STOP, _MOST_TOUR_WORK = 300, 2500, 20_000_000
_CUT_MEMBERS = 0.1
_FIRST_CUTS_TRIED, _MOST_STOPS_CUT = 16, 200_000
# In typical legs. Under the triangle inequality, the mean is at most 2.
_FAR_APART = 3.0


class Starts(Iterator[Ints]):
    """An endless supply of first routes, as successors."""

    def __init__(self, problem: Problem, data: SearchData, seed: int) -> None:
        self._problem, self._data = problem, data
        self._random, self._rng = np.random.default_rng(seed), new_state(seed)
        tour = self._nearest_first(np.roll(data.stops, -data.from_base[data.stops].argmin()))
        self._rough_tour = tour = self._shortened(tour, _ROUGH_WORK_A_STOP)
        legs = legs_in(data.space, tour, np.roll(tour, -1))
        drivable = legs[legs < data.space.impassable]
        self.unit = float(
            drivable.sum() / max(1, len(drivable)) * data.pace.mean() or data.service.mean() or 1.0
        )
        """A typical leg: the scale of every temperature and tolerance."""
        # In a short run the first is the only one, and a cut tour's ways out take longest to put to use.
        kinds = [self._grown, self._cut_tour]
        if problem.coordinates is not None:
            kinds.insert(0, self._swept)
        self._kinds = itertools.cycle(kinds if data.alike else [self._grown])

    def __next__(self) -> Ints:
        return next(self._kinds)()

    def unlike_any(self, swept: float) -> Ints:
        """For a population, which needs variety more than quality. `swept` is the share of that kind."""
        if self._random.random() < _CUT_MEMBERS:
            return self._cut_tour()
        in_a_plane = self._problem.coordinates is not None
        return self._swept() if in_a_plane and self._random.random() < swept else self._grown()

    def is_scattered(self) -> bool:
        """Whether a stop's neighbours are far from each other, as they cannot be on a map."""
        tour = self._rough_tour
        skips = legs_in(self._data.space, tour, np.roll(tour, -2)) * self._data.pace.mean()
        return self._problem.matrix is not None and bool(np.median(skips) > _FAR_APART * self.unit)

    @cached_property
    def _tour(self) -> Ints:
        return self._shortened(self._rough_tour, _WORK_A_STOP)

    def _shortened(self, tour: Ints, work_a_stop: int) -> Ints:
        data, size = self._data, self._problem.size
        if data.space.directed:
            return tour
        path = new_path(data)
        path.counts[SIZE], path.awake[tour] = len(tour) + 2, True
        path.nodes[: len(tour) + 2] = np.concatenate([[size], tour, [size + len(data.pace)]])
        shorten(data, path, min(work_a_stop * len(tour), _MOST_TOUR_WORK), self._rng)
        return path.nodes[1 : len(tour) + 1].copy()

    def _nearest_first(self, stops: Ints) -> Ints:
        order_by_nearest(self._data, stops, np.full(self._problem.size, ABSENT, np.int32))
        return stops

    def _cut_tour(self) -> Ints:
        """One short tour, cut into pieces. Good where routes are long."""
        tour, legs = self._tour, legs_in(self._data.space, self._tour, np.roll(self._tour, -1))
        tries = min(_FIRST_CUTS_TRIED, _MOST_STOPS_CUT // len(tour))
        firsts = [0, *self._random.integers(len(tour), size=tries)]
        cuts = (self._cut(np.roll(tour, -first), np.roll(legs, -first)) for first in firsts)
        return to_links(self._data, min(cuts, key=lambda cut: cut[0])[1])

    def _swept(self) -> Ints:
        """Slices of a cake around the depot. Good where routes are many."""
        problem, data = self._problem, self._data
        assert problem.coordinates is not None
        offsets = problem.coordinates[data.stops] - problem.coordinates[problem.depot]
        angles = np.arctan2(offsets[:, 1], offsets[:, 0])
        order = np.argsort(angles, kind="stable")
        gaps = np.diff(angles[order], prepend=angles.max() - 2 * np.pi)
        first = gaps.argmax() if gaps.max() > 1.0 else self._random.integers(len(order))
        stops = data.stops[np.roll(order, -first)]
        spacing = data.near_length[stops, :2].sum(axis=1) / 2 * self._random.uniform(0.9, 1.5)
        return to_links(data, [self._nearest_first(piece) for piece in self._cut(stops, spacing)[1]])

    def _cut(self, stops: Ints, legs: Floats) -> tuple[float, list[Ints]]:
        ends = np.zeros(len(self._data.pace), np.int32)
        return split(self._data, stops, legs, ends), np.split(stops, ends[:-1])

    def _grown(self) -> Ints:
        """Stops inserted in random order, each where it costs least. This keeps every rule."""
        data = self._data
        stops = self._random.permutation(data.stops)
        stops = stops[np.argsort(data.owner[stops] == ANYBODY, kind="stable")]
        routes = new_routes(data)
        load(data, routes, to_links(data, [stops[:0]] * len(data.pace)))
        softness = 0.1 * self.unit * len(stops) / len(data.pace)
        insert_all(data, routes, AnnealingParams(0.0, softness, 0.5, 0.0), stops, self._rng)
        return routes.succ
