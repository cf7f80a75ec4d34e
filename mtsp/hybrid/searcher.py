"""One thread's routes and tools."""

import numpy as np
from numpy.typing import NDArray

from mtsp.hybrid.anneal import anneal
from mtsp.hybrid.cost import Climate
from mtsp.hybrid.journal import new_journal
from mtsp.hybrid.junctions import list_junctions, new_junctions
from mtsp.hybrid.lin_kernighan import new_path
from mtsp.hybrid.polish import polish
from mtsp.hybrid.record import Record, note_if_best
from mtsp.hybrid.recruit import recruit
from mtsp.hybrid.regraft import regraft
from mtsp.hybrid.routes import claim, load, new_routes
from mtsp.hybrid.schedule import STEPS_A_TICK, Cooling
from mtsp.hybrid.world import World
from mtsp.jit import Ints, Words
from mtsp.threads import set_apart

# The work that polishing does in place of a tick of annealing, and regrafting beside one.
_POLISH_A_TICK, _REGRAFT_A_TICK = 400_000, 150_000
_JUNCTIONS_WANTED = 2000
_DEAREST_JUNCTION = (0.05, 2.0)


class Searcher:
    def __init__(self, world: World, rng: Words) -> None:
        self.world, self.rng = world, set_apart(rng)
        self.routes, self.journal = set_apart(new_routes(world)), set_apart(new_journal(world))
        self.path = set_apart(new_path(world))
        self.record = set_apart(Record(self.routes.succ, np.full(2, np.inf)))
        self._junctions, self._dearest_junction = new_junctions(world), 1.0
        self._centres = np.empty_like(world.stops)
        self._polishing = False

    def begin(self, succ: Ints) -> None:
        """Start a round from these routes."""
        self.record.fitness[:], self._polishing = np.inf, False
        self.take(succ)

    def take(self, succ: Ints) -> None:
        load(self.world, self.routes, succ)
        note_if_best(self.routes, self.record)

    def work(self, cooling: Cooling, progress: list[float], mine: NDArray[np.bool_]) -> None:
        """Make a tick at each point of the round, changing only the routes that are `mine`."""
        world, routes = self.world, self.routes
        climates, trading = list(map(cooling.climate, progress)), mine.sum() > 1 and not cooling.ceiling
        if trading and world.alike and climates[0] and cooling.recruits_between(progress[0], progress[-1]):
            recruit(world, routes, mine, climates[0], self.rng)
        centres = self._centres[: claim(world, routes, mine, self._centres)]
        if not len(centres):
            return
        period = len(climates) // 2
        for tick, climate in enumerate(climates):
            if climate is None:
                self.path.awake[centres] |= not self._polishing
                polish(world, routes, self.path, _POLISH_A_TICK / len(centres), self.rng)
                note_if_best(routes, self.record)
            else:
                if trading and world.reversible and tick % period == 0:
                    self._regraft(climate, centres, cooling.unit, period * _REGRAFT_A_TICK)
                anneal(world, routes, self.journal, self.record, climate, centres, STEPS_A_TICK, self.rng)
            self._polishing = climate is None

    def _regraft(self, climate: Climate, stops: Ints, unit: float, work: int) -> None:
        world, routes, junctions = self.world, self.routes, self._junctions
        count = list_junctions(world, routes, junctions, stops, unit, self._dearest_junction)
        regraft(world, routes, self.journal, self.record, climate, junctions, count, work, self.rng)
        dearest = self._dearest_junction * (_JUNCTIONS_WANTED / (1 + count)) ** 0.3
        self._dearest_junction = float(np.clip(dearest, *_DEAREST_JUNCTION))
