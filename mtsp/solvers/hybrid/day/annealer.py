"""One thread's routes and penalties."""

import numpy as np
from numpy.typing import NDArray

from mtsp.solvers.hybrid.best import new_record
from mtsp.solvers.hybrid.day.anneal import anneal, note_day
from mtsp.solvers.hybrid.day.data import DayData
from mtsp.solvers.hybrid.day.further.trips import new_trips
from mtsp.solvers.hybrid.day.prices import HIGHEST_PENALTY, KINDS_OF_PENALTY, Prices
from mtsp.solvers.hybrid.day.routes import load
from mtsp.solvers.hybrid.day.ruin import MOST_REMOVED
from mtsp.solvers.hybrid.day.schedule import FIRST_PENALTY, mean_worth, prices_at
from mtsp.solvers.hybrid.day.state import LATENESS, OVERLOAD, VISITS, WORTH, new_routes
from mtsp.solvers.hybrid.districts import draw_districts
from mtsp.solvers.hybrid.recombining.stock import Stock, add_to_stock
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.solvers.hybrid.schedule import Cooling
from mtsp.support.arrays import Ints, Words
from mtsp.support.threads import set_apart

# Up to so many stops, to walk a route at each change takes less time than to note what has changed.
_MOST_STOPS_RETIMED = 60


def steps_a_tick(data: DayData) -> int:
    """So that a tick takes about as long as the plain hybrid's. Some rules walk whole routes."""
    stops_a_route = len(data.stops) / len(data.pace)
    effort = 7 + stops_a_route * (0.025 if data.timed else 0.002)
    if further := data.further:
        walks = 0.1 * further.limits_distance + 0.5 * further.paired + 3.0 * further.intricate
        effort += 3 + stops_a_route * (0.03 + walks)
    return max(1, int(3000 / effort))


class DayAnnealer:
    def __init__(self, data: DayData, rng: Words, *, fair: bool) -> None:
        self.data, self.rng, self.routes = data, set_apart(rng), set_apart(new_routes(data))
        if data.further:
            self.routes = self.routes._replace(trips=set_apart(new_trips(data)))
        self.record = set_apart(new_record(self.routes.succ, len(data.pace), fair=fair))
        self.penalties = set_apart(np.zeros((len(data.pace), len(KINDS_OF_PENALTY))))
        self._queue, self._troubled = set_apart(np.zeros(MOST_REMOVED, np.int32)), data.stops.copy()
        self.stock: Stock | None = None

    def begin(self, succ: Ints) -> None:
        """Start a round from these routes."""
        self.data = self.data._replace(lazy=False)
        load(self.data, self.routes, succ)
        serves_all = self.routes.totals[:, WORTH].sum() == self.data.worth
        self.penalties[:] = FIRST_PENALTY * (1.0 if serves_all else mean_worth(self.data))
        self.forget_record()

    def forget_record(self) -> None:
        self.record.fitness[:] = np.inf
        note_day(self.data, self.routes, self.record)

    def broken_routes(self) -> NDArray[np.bool_]:
        return self.routes.totals[:, LATENESS] + self.routes.totals[:, OVERLOAD] > 0

    def add(self, stops: Ints, cooling: Cooling) -> None:
        """Insert stops, so that they break no rule wherever that can be helped."""
        self.penalties[:] = HIGHEST_PENALTY * mean_worth(self.data)
        self._anneal(prices_at(self.data, cooling, 0.0), stops, stops, 0)

    def take(self, succ: Ints) -> None:
        load(self.data, self.routes, succ)
        note_day(self.data, self.routes, self.record)

    def work(self, cooling: Cooling, progress: list[float], mine: NDArray[np.bool_]) -> None:
        """Make a tick at each point of the round, changing only the nodes that are `mine`."""
        data, routes, steps = self.data, self.routes, steps_a_tick(self.data)
        centres, has_districts = data.stops[mine[data.stops]], len(data.ground.reach) and not cooling.mending
        for tick, point in enumerate(progress if len(centres) else ()):
            if has_districts:
                draw_districts(routes.districts, centres, routes.route, cooling.tolls_at(point))
            if has_districts or not tick:
                load(self.data, routes, routes.succ)
                routes.route[: len(mine)][~mine] = UNROUTED  # Hidden from the search.
            self._anneal(prices_at(data, cooling, point), centres[:0], centres, steps)
            if self.stock:
                lengths = np.where(self.broken_routes(), np.inf, routes.length)
                add_to_stock(self.stock, routes.succ, lengths, cooling.to_beat)

    def _anneal(self, prices: Prices, waiting: Ints, centres: Ints, steps: int) -> None:
        visits = self.routes.totals[:, VISITS]
        # A step meets a route as often as it has stops. Only `begin` may switch back, since it renews all.
        if self.data.timed and (len(waiting) or visits @ visits > _MOST_STOPS_RETIMED * visits.sum()):
            self.data = self.data._replace(lazy=True)
        room = self.penalties, self._queue, self._troubled
        anneal(self.data, self.routes, self.record, prices, *room, waiting, centres, steps, self.rng)
