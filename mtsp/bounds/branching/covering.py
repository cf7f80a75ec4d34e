"""Lists every route within the limit, and tries every way to share the stops among them.

This is strong where few routes are that short, as in a matrix that is no map. There shortest ways are far
below the legs, which weakens the other searches.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from mtsp.bounds.proof import Proof
from mtsp.bounds.reach.relaxation import Relaxation
from mtsp.support.arrays import Floats, Longs

MOST_STOPS = 56
"""A set of stops and one stop's number must fit in a word together."""
_MOST_PATHS, _PATHS_A_SLICE = 2_000_000, 8000
_WORK_A_SLICE, _WORK_A_BRANCH = 20_000_000, 15_000
_SAMPLED, _MOST_DEAD_ENDS = 500, 500_000


class Paths(NamedTuple):
    """The shortest one from a start through each set of so many stops, for each last stop."""

    members: Longs
    """A bit for each stop."""
    last: Longs
    length: Floats
    previous: Longs
    """Its position among the paths with one stop fewer."""


class CoverSearch:
    def __init__(self, proof: Proof, relaxation: Relaxation) -> None:
        self._proof, self._relaxation = proof, relaxation
        stops = np.arange(len(relaxation.stops))
        self._legs, self._bits, self._work = relaxation.legs(stops[:, None], stops), 1 << stops, 0
        self._dead_ends: set[tuple[int, int]] = set()
        """Stops that so many salesmen cannot share out within the limit."""

    def rule_out(self, limit: float) -> Generator[None, None, bool]:
        """False if it found a solution within the limit, or cannot tell."""
        relaxation, limit = self._relaxation, limit * (1 + 1e-13)
        self._dead_ends.clear()
        layers = yield from self._list_paths(limit)
        if layers is None:
            return False
        closed = [paths.length + relaxation.last[paths.last] <= limit for paths in layers]
        sets = [np.unique(paths.members[fits]) for paths, fits in zip(layers, closed, strict=True)]
        idle = np.zeros(int(self._proof.problem.may_idle), np.int64)
        cover = yield from self._cover(
            np.concatenate([idle, *sets]), int(self._bits.sum()), relaxation.salesmen
        )
        if cover is not None:
            routes = [self._route_through(members, layers) for members in cover if members]
            self._proof.offer(routes + [[]] * (self._proof.problem.salesmen - len(routes)))
        return cover is None

    def _list_paths(self, limit: float) -> Generator[None, None, list[Paths] | None]:
        """By their number of stops, those that could still get home in time. None if they are too many."""
        relaxation, room = self._relaxation, _MOST_PATHS
        firsts = np.flatnonzero(relaxation.first + relaxation.after <= limit)
        layers = [Paths(self._bits[firsts], firsts, relaxation.first[firsts], firsts)]
        while len((paths := layers[-1]).last):
            parts = []
            for begin in range(0, len(paths.last), _PATHS_A_SLICE):
                some = slice(begin, begin + _PATHS_A_SLICE)
                lengths = paths.length[some, None] + self._legs[paths.last[some]]
                is_new = paths.members[some, None] & self._bits == 0
                k, stop = np.nonzero(is_new & (lengths + relaxation.after <= limit))
                parts.append((paths.members[some][k] | self._bits[stop], stop, lengths[k, stop], begin + k))
                if (room := room - len(k)) < 0:
                    return None
                yield
            longer = Paths(*map(np.concatenate, zip(*parts, strict=True)))
            order = np.argsort(longer.length)
            shortest = order[np.unique((longer.members << 6 | longer.last)[order], return_index=True)[1]]
            layers.append(Paths._make(column[shortest] for column in longer))
        return layers

    def _cover(self, sets: Longs, left: int, salesmen: int) -> Generator[None, None, list[int] | None]:
        """A set for each salesman, to share out `left`. `sets` lie within it, and ascend in size."""
        if not left:
            return [0] * salesmen if not salesmen or 0 in sets else None
        if not len(sets) or salesmen * int(sets[-1]).bit_count() < left.bit_count():
            return None
        sample = sets[:: 1 + len(sets) // _SAMPLED]
        bits = self._bits[self._bits & left != 0]
        rarest = bits[np.count_nonzero(sample & bits[:, None], axis=1).argmin()]
        others = sets[sets & rarest == 0]
        for members in sets[sets & rarest != 0][::-1].tolist():
            if (rest := (left ^ members, salesmen - 1)) in self._dead_ends:
                continue
            self._work += _WORK_A_BRANCH + len(others)
            if self._work > _WORK_A_SLICE:
                self._work = 0
                yield
            if (cover := (yield from self._cover(others[others & members == 0], *rest))) is not None:
                return [members, *cover]
            if len(self._dead_ends) < _MOST_DEAD_ENDS:
                self._dead_ends.add(rest)
        return None

    def _route_through(self, members: int, layers: list[Paths]) -> list[int]:
        relaxation, count, backwards = self._relaxation, members.bit_count(), []
        paths = layers[count - 1]
        k = np.where(paths.members == members, paths.length + relaxation.last[paths.last], np.inf).argmin()
        for paths in reversed(layers[:count]):
            backwards.append(int(relaxation.stops[paths.last[k]]))
            k = paths.previous[k]
        return backwards[::-1]
