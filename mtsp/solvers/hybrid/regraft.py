"""Pairs of tail swaps, which move whole districts between routes and leave them balanced.

Routes can swap tails cheaply wherever they run side by side, but one swap upsets their lengths. So after a
first swap, all junctions are searched for the one that best restores the balance.
"""

from mtsp.kernels.compiler import rolled_kernel, signed, step, unsigned
from mtsp.kernels.randomness import below
from mtsp.solvers.hybrid.best import BestRoutes, note_if_best
from mtsp.solvers.hybrid.cost import AnnealingParams, draw_allowance, find_level, settle_level
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.journal import Journal, change_in_cost, close, is_touched, touch
from mtsp.solvers.hybrid.junctions import A, B, Junctions, is_open, price_of_swap, ways_at
from mtsp.solvers.hybrid.routes import Routes
from mtsp.solvers.hybrid.tails import Swap, swap_tails, undo_swap
from mtsp.support.arrays import Words

_NONE = -1
_DRAWS = 3
# Ruin and recreate will mend part of what a swap costs.
_LENIENCE = 1.5


@rolled_kernel
def regraft(
    data: SearchData,
    routes: Routes,
    journal: Journal,
    record: BestRoutes,
    params: AnnealingParams,
    junctions: Junctions,
    count: int,
    work: int,
    rng: Words,
) -> None:
    """Try swaps at the first `count` junctions, until about `work` junctions and stops have been passed."""
    level = settle_level(params, routes.length)
    work_a_try = 50 + count + 6 * len(data.stops) // len(routes.length)
    for _ in range(min(2 * count, 1 + work // work_a_try)):
        first = _NONE
        for _ in range(_DRAWS):
            k = below(rng, count)
            if is_open(data, routes, junctions, k) and (
                first == _NONE or junctions.detour[k] < junctions.detour[first]
            ):
                first = k
        if first == _NONE:
            continue
        allowance = _LENIENCE * draw_allowance(params, rng)
        swap, lawful = _swap_at(data, routes, journal, junctions, first)
        left = allowance - change_in_cost(routes, journal, params, level)
        kept = lawful and left >= 0.0
        if lawful and not kept:
            second = _cheapest_swap(data, routes, journal, junctions, count, params, level, left)
            if second != _NONE:
                counter_swap, kept = _swap_at(data, routes, journal, junctions, second)
                if not kept:
                    undo_swap(data, routes, counter_swap)
        if kept:
            level = find_level(params, routes.length, level)
            note_if_best(record, routes.succ, routes.length, 0.0, 0.0)
        else:
            undo_swap(data, routes, swap)
        close(routes, journal, kept)


@step
def _swap_at(
    data: SearchData, routes: Routes, journal: Journal, junctions: Junctions, k: int
) -> tuple[Swap, bool]:
    nodes = junctions.nodes[k]
    touch(routes, journal, routes.route[nodes[A]])
    touch(routes, journal, routes.route[nodes[B]])
    onward, turned = ways_at(data, routes, junctions, k)
    return swap_tails(data, routes, nodes[A], nodes[B], onward, turned)


@step
def _cheapest_swap(
    data: SearchData,
    routes: Routes,
    journal: Journal,
    junctions: Junctions,
    count: int,
    params: AnnealingParams,
    level: float,
    limit: float,
) -> int:
    """The open junction on a touched route with the lowest price below `limit`."""
    cheapest = signed(_NONE)
    for k in range(count):
        one, other = (
            routes.route[unsigned(junctions.nodes[k, A])],
            routes.route[unsigned(junctions.nodes[k, B])],
        )
        if (one != other) & (is_touched(journal, one) | is_touched(journal, other)):
            price = price_of_swap(data, routes, junctions, k, params, level)
            if price < limit and is_open(data, routes, junctions, k):
                cheapest, limit = k, price
    return cheapest
