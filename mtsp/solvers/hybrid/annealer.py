"""One thread's routes and tools."""

import numpy as np
from numpy.typing import NDArray

from mtsp.solvers.hybrid.anneal import anneal
from mtsp.solvers.hybrid.best import new_record, note_if_best
from mtsp.solvers.hybrid.breeding.child import new_child
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.districts import draw_districts
from mtsp.solvers.hybrid.journal import new_journal
from mtsp.solvers.hybrid.junctions import list_junctions, new_junctions
from mtsp.solvers.hybrid.lin_kernighan import new_path
from mtsp.solvers.hybrid.polish import polish
from mtsp.solvers.hybrid.recombining.stock import Stock, add_to_stock
from mtsp.solvers.hybrid.recruit import recruit
from mtsp.solvers.hybrid.regraft import regraft
from mtsp.solvers.hybrid.relink import relink
from mtsp.solvers.hybrid.routes import claim, load, new_routes
from mtsp.solvers.hybrid.schedule import STEPS_A_TICK, Cooling
from mtsp.support.arrays import Ints, Words
from mtsp.support.threads import set_apart

# The work that polishing does in place of a tick of annealing, and regrafting beside one.
_POLISH_A_TICK, _REGRAFT_A_TICK = 400_000, 150_000
_RELINK_A_TICK = 20_000
_STOCKED_A_TICK = 4
_JUNCTIONS_WANTED, _STOPS_LISTED_A_TICK = 2000, 1000
_DEAREST_JUNCTION = (0.05, 2.0)


class Annealer:
    def __init__(self, data: SearchData, rng: Words, *, relinking: float = 0.0, fair: bool = False) -> None:
        """`relinking` is the share of its ticks that relink. With any, it must be given all the routes."""
        self.data, self.rng = data, set_apart(rng)
        self.routes, self.journal = set_apart(new_routes(data)), set_apart(new_journal(data))
        self.path = set_apart(new_path(data))
        self.record = set_apart(new_record(self.routes.succ, len(data.pace), fair=fair))
        self._junctions, self._dearest_junction, self._listed = new_junctions(data), 1.0, 0
        self._centres = np.empty_like(data.stops)
        self._polishing, self._relinking, self._progress = False, relinking, 0.0
        self._child = set_apart(new_child(data)) if relinking else None
        self.stock: Stock | None = None

    def begin(self, succ: Ints) -> None:
        """Start a round from these routes."""
        self.record.fitness[:], self._polishing, self._progress = np.inf, False, 0.0
        self.take(succ)

    def forget_record(self) -> None:
        self.record.fitness[:] = np.inf
        self._note()

    def take(self, succ: Ints) -> None:
        load(self.data, self.routes, succ)
        self._note()

    def work(self, cooling: Cooling, progress: list[float], mine: NDArray[np.bool_]) -> None:
        """Make a tick at each point of the round, changing only the routes that are `mine`."""
        data, routes = self.data, self.routes
        schedule = list(map(cooling.params_at, progress))
        trading = mine.sum() > 1 and not (cooling.ceiling or cooling.rough)
        if trading and schedule[0] and cooling.recruits_between(self._progress, progress[-1]):
            recruit(data, routes, mine, schedule[0], self.rng)
        self._progress = progress[-1]
        centres = self._centres[: claim(data, routes, mine, self._centres)]
        if not len(centres):
            return
        period = max(1, len(schedule) // 2)
        for tick, params in enumerate(schedule):
            if len(data.ground.reach):
                draw_districts(routes.districts, centres, routes.route, cooling.tolls_at(progress[tick]))
            if params and trading and cooling.regrafts and tick % period == 0:
                self._regraft(params, centres, cooling.unit, period)
            if params is None:
                self.path.awake[centres] |= not self._polishing
                polish(data, routes, self.path, _POLISH_A_TICK / len(centres), self.rng)
                self._note()
            elif self._child and tick * self._relinking % 1 < self._relinking and not cooling.ceiling:
                relink(data, routes, self.record, params, self._child, _RELINK_A_TICK, self.rng)
            else:
                self._anneal(params, centres, cooling.to_beat)
            self._polishing = params is None

    def _note(self) -> None:
        note_if_best(self.record, self.routes.succ, self.routes.length, 0.0, 0.0)

    def _anneal(self, params: AnnealingParams, centres: Ints, to_beat: float) -> None:
        data, routes, parts = self.data, self.routes, _STOCKED_A_TICK if self.stock else 1
        for _ in range(parts):
            anneal(data, routes, self.journal, self.record, params, centres, STEPS_A_TICK // parts, self.rng)
            if self.stock:
                add_to_stock(self.stock, routes.succ, routes.length, to_beat)

    def _regraft(self, params: AnnealingParams, stops: Ints, unit: float, ticks: int) -> None:
        data, routes, junctions = self.data, self.routes, self._junctions
        work, most = ticks * _REGRAFT_A_TICK, ticks * _STOPS_LISTED_A_TICK
        if len(stops) > most:  # Each stretch has its turn.
            self._listed += most
            stops = np.roll(stops, -self._listed)[:most]
        count = list_junctions(data, routes, junctions, stops, unit, self._dearest_junction)
        regraft(data, routes, self.journal, self.record, params, junctions, count, work, self.rng)
        dearest = self._dearest_junction * (_JUNCTIONS_WANTED / (1 + count)) ** 0.3
        self._dearest_junction = float(np.clip(dearest, *_DEAREST_JUNCTION))
