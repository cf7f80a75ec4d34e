"""Pairs of tail swaps, which move whole districts between routes and leave them balanced.

Routes can swap tails cheaply wherever they run side by side, but one swap upsets their lengths. So after a
first swap, all junctions are searched for the one that best restores the balance.
"""

from mtsp.hybrid.cost import Climate, draw_allowance, find_level, settle_level
from mtsp.hybrid.journal import Journal, change_in_cost, close, is_touched, touch
from mtsp.hybrid.junctions import A2, B2, A, B, Junctions, is_open, leads_to, price_of_swap
from mtsp.hybrid.record import Record, note_if_best
from mtsp.hybrid.reshape import Reshaping, swap_tails, undo_reshaping
from mtsp.hybrid.routes import Routes
from mtsp.hybrid.world import World
from mtsp.jit import Words, kernel, signed, step, unsigned
from mtsp.randomness import below

_NONE = -1
_DRAWS = 3
# Ruin and recreate will mend part of what a swap costs.
_LENIENCE = 1.5


@kernel
def regraft(
    world: World,
    routes: Routes,
    journal: Journal,
    record: Record,
    climate: Climate,
    junctions: Junctions,
    count: int,
    work: int,
    rng: Words,
) -> None:
    """Try swaps at the first `count` junctions, until about `work` junctions and stops have been passed."""
    level = settle_level(climate, routes.length)
    work_a_try = 50 + count + 6 * len(world.stops) // len(routes.length)
    for _ in range(min(2 * count, 1 + work // work_a_try)):
        first = _NONE
        for _ in range(_DRAWS):
            k = below(rng, count)
            if is_open(world, routes, junctions, k) and (
                first == _NONE or junctions.detour[k] < junctions.detour[first]
            ):
                first = k
        if first == _NONE:
            continue
        allowance = _LENIENCE * draw_allowance(climate, rng)
        swap, lawful = _swap_at(world, routes, journal, junctions, first)
        left = allowance - change_in_cost(routes, journal, climate, level)
        kept = lawful and left >= 0.0
        if lawful and not kept:
            second = _cheapest_swap(world, routes, journal, junctions, count, climate, level, left)
            if second != _NONE:
                counter_swap, kept = _swap_at(world, routes, journal, junctions, second)
                if not kept:
                    undo_reshaping(world, routes, counter_swap)
        if kept:
            level = find_level(climate, routes.length, level)
            note_if_best(routes, record)
        else:
            undo_reshaping(world, routes, swap)
        close(routes, journal, kept)


@step
def _swap_at(
    world: World, routes: Routes, journal: Journal, junctions: Junctions, k: int
) -> tuple[Reshaping, bool]:
    nodes = junctions.nodes[k]
    touch(routes, journal, routes.route[nodes[A]])
    touch(routes, journal, routes.route[nodes[B]])
    onward = leads_to(world, routes.succ, nodes[A], nodes[A2])
    turned = onward == leads_to(world, routes.succ, nodes[B], nodes[B2])
    return swap_tails(world, routes, nodes[A], nodes[B], onward, turned)


@step
def _cheapest_swap(
    world: World,
    routes: Routes,
    journal: Journal,
    junctions: Junctions,
    count: int,
    climate: Climate,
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
            price = price_of_swap(world, routes, junctions, k, climate, level)
            if price < limit and is_open(world, routes, junctions, k):
                cheapest, limit = k, price
    return cheapest
