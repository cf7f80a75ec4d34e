"""First routes of three kinds. Which suits a problem is left to the competition."""

import itertools
from collections.abc import Iterator

import numpy as np

from mtsp.crew import ANYBODY
from mtsp.distances import legs_in
from mtsp.hybrid.construct import insert_all, order_by_nearest, split
from mtsp.hybrid.cost import Climate
from mtsp.hybrid.lin_kernighan import ABSENT, SIZE, new_path, shorten
from mtsp.hybrid.routes import load, new_routes, to_links
from mtsp.hybrid.world import World
from mtsp.jit import Floats, Ints
from mtsp.problem import Problem
from mtsp.randomness import new_state

_TOUR_WORK_A_STOP, _MOST_TOUR_WORK = 3000, 20_000_000
_FIRST_CUTS_TRIED = 16


class Starts(Iterator[Ints]):
    """An endless supply of first routes, as successors."""

    def __init__(self, problem: Problem, world: World, seed: int) -> None:
        self._problem, self._world = problem, world
        self._random, self._rng = np.random.default_rng(seed), new_state(seed)
        self._tour = self._single_tour()
        self._legs = legs_in(world.space, self._tour, np.roll(self._tour, -1))
        drivable = self._legs[self._legs < world.space.impassable]
        self.unit = float(
            drivable.sum() / max(1, len(drivable)) * world.pace.mean() or world.service.mean() or 1.0
        )
        """A typical leg: the scale of every temperature and tolerance."""
        kinds = [self._cut_tour, self._grown if problem.coordinates is None else self._swept]
        self._kinds = itertools.cycle(kinds if world.alike else [self._grown])

    def __next__(self) -> Ints:
        return next(self._kinds)()

    def _single_tour(self) -> Ints:
        world, size = self._world, self._problem.size
        tour = self._nearest_first(np.roll(world.stops, -world.from_base[world.stops].argmin()))
        if world.space.directed:
            return tour
        path = new_path(world)
        path.counts[SIZE], path.awake[tour] = len(tour) + 2, True
        path.nodes[: len(tour) + 2] = np.concatenate([[size], tour, [size + len(world.pace)]])
        shorten(world, path, min(_TOUR_WORK_A_STOP * len(tour), _MOST_TOUR_WORK), self._rng)
        return path.nodes[1 : len(tour) + 1].copy()

    def _nearest_first(self, stops: Ints) -> Ints:
        order_by_nearest(self._world, stops, np.full(self._problem.size, ABSENT, np.int32))
        return stops

    def _cut_tour(self) -> Ints:
        """One short tour, cut into pieces. Good where routes are long."""
        firsts = [0, *self._random.integers(len(self._tour), size=_FIRST_CUTS_TRIED)]
        cuts = (self._cut(np.roll(self._tour, -first), np.roll(self._legs, -first)) for first in firsts)
        return to_links(self._world, min(cuts, key=lambda cut: cut[0])[1])

    def _swept(self) -> Ints:
        """Slices of a cake around the depot. Good where routes are many."""
        problem, world = self._problem, self._world
        assert problem.coordinates is not None
        offsets = problem.coordinates[world.stops] - problem.coordinates[problem.depot]
        angles = np.arctan2(offsets[:, 1], offsets[:, 0])
        order = np.argsort(angles, kind="stable")
        gaps = np.diff(angles[order], prepend=angles.max() - 2 * np.pi)
        first = gaps.argmax() if gaps.max() > 1.0 else self._random.integers(len(order))
        stops = world.stops[np.roll(order, -first)]
        spacing = world.near_length[stops, :2].sum(axis=1) / 2 * self._random.uniform(0.9, 1.5)
        return to_links(world, [self._nearest_first(piece) for piece in self._cut(stops, spacing)[1]])

    def _cut(self, stops: Ints, legs: Floats) -> tuple[float, list[Ints]]:
        ends = np.zeros(len(self._world.pace), np.int32)
        return split(self._world, stops, legs, ends), np.split(stops, ends[:-1])

    def _grown(self) -> Ints:
        """Stops inserted in random order, each where it costs least. This keeps every rule."""
        world = self._world
        stops = self._random.permutation(world.stops)
        stops = stops[np.argsort(world.owner[stops] == ANYBODY, kind="stable")]
        routes = new_routes(world)
        load(world, routes, to_links(world, [stops[:0]] * len(world.pace)))
        softness = 0.1 * self.unit * len(stops) / len(world.pace)
        insert_all(world, routes, Climate(0.0, softness, 0.5, 0.0), stops, self._rng)
        return routes.succ
