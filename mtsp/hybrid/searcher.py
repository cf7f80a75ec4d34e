"""One thread's routes and tools."""

import numpy as np
from numpy.typing import NDArray

from mtsp.hybrid.anneal import Record, anneal, note_if_best
from mtsp.hybrid.journal import new_journal
from mtsp.hybrid.lin_kernighan import new_path
from mtsp.hybrid.polish import polish
from mtsp.hybrid.routes import claim, load, new_routes
from mtsp.hybrid.schedule import STEPS_A_TICK, Cooling
from mtsp.hybrid.tuning import P
from mtsp.hybrid.world import World
from mtsp.jit import Ints, Words

# About as long as a tick of annealing.
_POLISH_A_TICK = 400_000


class Searcher:
    def __init__(self, world: World, rng: Words) -> None:
        self.world, self.rng = world, rng
        self.routes, self.journal, self.path = new_routes(world), new_journal(world), new_path(world)
        self.record = Record(self.routes.succ.copy(), np.full(2, np.inf))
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
        centres = self._centres[: claim(world, routes, mine, self._centres)]
        if not len(centres):
            return
        for climate in map(cooling.climate, progress):
            if climate is None:
                self.path.awake[centres] |= not self._polishing
                polish(world, routes, self.path, _POLISH_A_TICK / len(centres), self.rng)
                note_if_best(routes, self.record)
            else:
                anneal(world, routes, self.journal, self.record, climate, centres, STEPS_A_TICK, self.rng, P())
            self._polishing = climate is None
