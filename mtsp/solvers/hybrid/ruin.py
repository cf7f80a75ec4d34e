"""Removing strings of stops around one, after Christiaens and Vanden Berghe's SISR."""

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.randomness import below
from mtsp.solvers.hybrid.data import SearchData, is_stop
from mtsp.solvers.hybrid.districts import toll
from mtsp.solvers.hybrid.journal import MOST_REMOVED, REMOVED, Journal, touch
from mtsp.solvers.hybrid.routes import UNROUTED, Routes, remove
from mtsp.support.arrays import Words

_MOST_STRINGS, _LONGEST_STRING = 3, 9


@step
def ruin(data: SearchData, routes: Routes, journal: Journal, centre: int, rng: Words) -> None:
    strings, stop, k = 1 + below(rng, _MOST_STRINGS), centre, 0
    while True:
        if routes.route[unsigned(stop)] != UNROUTED:
            _remove_string(data, routes, journal, stop, 1 + below(rng, _LONGEST_STRING), rng)
            strings -= 1
        if strings == 0 or k == data.near.shape[1]:
            return
        stop, k = data.near[unsigned(centre), unsigned(k)], k + 1


@step
def _remove_string(
    data: SearchData, routes: Routes, journal: Journal, stop: int, size: int, rng: Words
) -> None:
    touch(routes, journal, routes.route[unsigned(stop)])
    for _ in range(below(rng, size)):
        if is_stop(data, routes.pred[unsigned(stop)]):
            stop = routes.pred[unsigned(stop)]
    before = routes.pred[unsigned(stop)]
    for _ in range(min(size, MOST_REMOVED - journal.counts[REMOVED])):
        if not is_stop(data, stop):
            return
        entry = unsigned(journal.counts[REMOVED])
        journal.removed[entry], journal.removed_after[entry] = stop, before
        journal.removed_legs[entry, 0] = routes.leg[unsigned(before)]
        journal.removed_legs[entry, 1] = routes.leg[unsigned(stop)]
        journal.counts[REMOVED] += 1
        journal.tolls[0] -= toll(routes.districts, stop, routes.route[unsigned(stop)])
        remove(data, routes, stop)
        stop = routes.succ[unsigned(before)]
