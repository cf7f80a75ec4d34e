"""How the time allowed is shared among rounds of annealing, and how each round cools."""

import math
from typing import NamedTuple

from mtsp.solvers.hybrid.compactness import Tariff
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.districts import Tolls

STEPS_A_TICK = 1000
_LEAST_STEPS_A_STOP, _LEAST_TICKS = 100, 16.0
_PRELUDE, _MOST_MEMBERS_A_WORKER = 0.01, 64

# At the start of a fresh round and of a later one, in typical legs and as a share of a typical route.
_FIRST_TEMPERATURE, _FIRST_SOFTNESS = (4.0, 1.5), (0.2, 0.25)
# Where polishing begins and where the round ends, in typical legs and in √(leg × route).
_LAST_TEMPERATURE, _LAST_SOFTNESS = (0.15, 0.01), (0.07, 0.004)
_STRICT_SOFTNESS, _RECRUITING = 0.15, tuple(0.05 * k for k in range(3, 11))
_CRAMPED_HEED = 0.05
_TIDINESS = (0.1, 0.03)
_ROUGH_TEMPERATURE, _ROUGH_TIDINESS = (1.0, 0.1), 0.05
# A round cannot put in order what it melts, unless it has this many steps a stop for each degree.
_STEPS_A_DEGREE = 25.0
# At the start of a round, and from a share of it on: for the rim and the centre in typical legs, and for a
# street in typical visits.
_TOLLS, _FULL_TOLL_FROM = ((0.1, 1.0), (0.3, 0.03), (0.001, 2.0)), 0.7
# Shares of a round.
_FIRST_POLISH, _POLISH, _SETTLING = 0.03, 0.1, 0.1


class Phase(NamedTuple):
    """The `members` best solutions, or new ones if `fresh`, each get a round of annealing."""

    members: int
    ticks: float
    """Of each round."""
    fresh: bool


def shortest_round(stops: int) -> float:
    return max(_LEAST_TICKS, _LEAST_STEPS_A_STOP * stops / STEPS_A_TICK)


def prelude(ticks: float, stops: int, workers: int) -> Phase:
    """For a quick first answer."""
    return Phase(workers, min(_PRELUDE * ticks, shortest_round(stops)), True)


def phases_for(ticks: float, stops: int, workers: int) -> list[Phase]:
    """Halve the members and double their rounds until one has all the workers."""
    shortest, phases = shortest_round(stops), 1
    while (
        2**phases * (phases + 1) * shortest <= ticks * workers
        and 2**phases <= _MOST_MEMBERS_A_WORKER * workers
    ):
        phases += 1
    share = ticks / phases
    sizes = [workers * math.ceil(2**phase / workers) for phase in range(phases - 1, 0, -1)]
    contests = [Phase(size, share * workers / size, not k) for k, size in enumerate(sizes)]
    return [*contests, Phase(1, share, False)]


class Warmth(NamedTuple):
    """Where a round begins if its routes were bred: any more would undo them."""

    temperature: float
    """In typical legs."""
    softness: float


class Cooling(NamedTuple):
    unit: float
    """A typical leg."""
    route: float
    """A typical route's length."""
    steps_a_stop: float
    fresh: bool
    polishing: bool
    ceiling: float = 0.0
    """If above 0, the round only shortens the total, and no route may grow past this."""
    levelling: bool = False
    """Whether, under that ceiling, it makes the routes fairer instead."""
    mending: bool = False
    """Whether the round only looks for a valid solution."""
    rough: bool = False
    """Whether it only makes a member of a population, which need not be balanced."""
    cramped: bool = False
    """Whether the longest route is little more than the way to the farthest stop and back."""
    strict: bool = False
    """Whether routes are kept even from the start, as cramped ones are."""
    regrafts: bool = False
    warmth: Warmth | None = None
    tariff: Tariff = Tariff()
    to_beat: float = 0.0
    """The leader's longest route."""

    def recruits_between(self, earlier: float, later: float) -> bool:
        return self.cramped and any(earlier < moment <= later for moment in _RECRUITING)

    @property
    def least_softness(self) -> float:
        return self.tariff.softness * self.route

    def tolls_at(self, progress: float) -> Tolls:
        done = 1.0 if self.ceiling else min(1.0, progress / _FULL_TOLL_FROM)
        rim, centre, street = (between(*pair, done) for pair in _TOLLS)
        factor, pulling_from, service, _ = self.tariff
        pull = max(0.0, factor - pulling_from)
        return Tolls(self.unit * factor * rim, self.unit * pull * centre, (self.unit + service) * street)

    def params_at(self, progress: float) -> AnnealingParams | None:
        """The parameters at a point of the round, from 0 to 1. None is a turn for Lin-Kernighan."""
        if self.rough:
            temperature = self.unit * between(*_ROUGH_TEMPERATURE, progress)
            return AnnealingParams(temperature, _FIRST_SOFTNESS[0] * self.route, _ROUGH_TIDINESS, 0.0)
        if self.levelling:
            return levelling_params(self)
        unit, first = self.unit, _FIRST_POLISH * (self.fresh and self.polishing)
        settling = 1.0 - _SETTLING
        frozen = settling - _POLISH * self.polishing
        if progress < first or frozen <= progress < settling:
            return None
        if self.ceiling:
            return AnnealingParams(between(unit, 0.01 * unit, progress), 0.01 * unit, 1.0, self.ceiling)
        cool, cold = (unit * share for share in _LAST_TEMPERATURE)
        give = _STRICT_SOFTNESS if self.cramped or self.strict else 1.0
        heed = _CRAMPED_HEED if self.cramped else 1.0
        scale = give * math.sqrt(unit * self.route)
        firm, hard = (max(self.least_softness, scale * share) for share in _LAST_SOFTNESS)
        if progress >= settling:
            done = (progress - settling) / _SETTLING
            temperature, softness = between(cool, cold, done), between(firm, hard, done)
            return AnnealingParams(temperature, softness, _TIDINESS[1], 0.0, heed=heed)
        done = (progress - first) / (frozen - first)
        hot = min(
            unit * _FIRST_TEMPERATURE[not self.fresh], cool + unit * self.steps_a_stop / _STEPS_A_DEGREE
        )
        soft = max(give * _FIRST_SOFTNESS[not self.fresh] * self.route, firm)
        if self.warmth:
            hot, soft = min(hot, unit * self.warmth.temperature), max(firm, min(soft, self.warmth.softness))
        temperature, softness = between(hot, cool, done), between(soft, firm, done)
        return AnnealingParams(temperature, softness, between(*_TIDINESS, done), 0.0, heed=heed)


def levelling_params(cooling: Cooling) -> AnnealingParams:
    """A stop goes where it passes the level least, and only then where its detour is shortest."""
    return AnnealingParams(0.0, 1e-6 * cooling.unit, 1e-3, cooling.ceiling, True)


def between(first: float, last: float, done: float) -> float:
    return first * (last / first) ** done
