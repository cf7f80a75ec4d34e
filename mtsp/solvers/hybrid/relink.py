"""Annealing by chains of exchanged legs, for a matrix that is no map.

There a stop fits between hardly any two others, so insertion finds little. A chain adds only short legs.
"""

from mtsp.kernels.compiler import kernel, rolled_kernel, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.best import LONGEST, BestRoutes, note_if_best
from mtsp.solvers.hybrid.breeding.child import (
    Child,
    copy_of,
    exchange,
    judge,
    leg_at,
    leg_between,
    take_back,
    write_out,
)
from mtsp.solvers.hybrid.breeding.cycles import NONE
from mtsp.solvers.hybrid.breeding.member import links_to_member, member_to_links
from mtsp.solvers.hybrid.cost import AnnealingParams, draw_allowance
from mtsp.solvers.hybrid.data import SearchData, end_of, is_stop, start_of
from mtsp.solvers.hybrid.routes import Routes, load
from mtsp.support.arrays import Words

_MOST_LEGS, _TO_A_BASE = 7, 0.03
# A chain may add so many allowances to the total, since better balance can pay for it.
_LENIENCE = 2.0


@rolled_kernel
def relink(
    data: SearchData,
    routes: Routes,
    record: BestRoutes,
    params: AnnealingParams,
    child: Child,
    work: int,
    rng: Words,
) -> None:
    """Try about `work` legs in random chains, and keep each chain that is within an allowance."""
    member, chain = child.spare, child.chain
    links_to_member(data, routes.succ, member)
    copy_of(data, member, child)
    level, before = judge(child, params, routes.length)
    while work > 0:
        work, free = work - 1, below(rng, 2 * len(member)) | (not data.reversible)
        if child.mate[free] == NONE:
            continue
        chain[0], chain[1], allowance = child.mate[free], free, draw_allowance(params, rng)
        gain = leg_at(child, free) + _LENIENCE * (allowance + params.temperature)
        for size in range(2, 2 * _MOST_LEGS, 2):
            work, port = work - 1, _next_port(data, child, size, rng)
            if port == NONE or (gain := gain - leg_between(data, child, free, port)) <= 0.0:
                break
            free, gain = child.mate[port], gain + leg_at(child, port)
            chain[size], chain[size + 1] = port, free
            if free >> 1 == chain[0] >> 1 or leg_between(data, child, free, chain[0]) >= gain:
                continue
            work -= 8 + len(data.pace)
            if exchange(data, child, size + 2, params, level) < before + allowance:
                write_out(child, member)
                copy_of(data, member, child)
                work -= len(member) // 4
                level, before = judge(child, params, routes.length)
                if _longest(routes) < record.fitness[LONGEST]:
                    _hand_over(data, routes, record, child)
                break
            take_back(child)
    _hand_over(data, routes, record, child)


@step
def _next_port(data: SearchData, child: Child, size: int, rng: Words) -> int:
    """Of a neighbour of the chain's end, the nearer the likelier. NONE if the chain cannot go on there."""
    free = child.chain[size - 1]
    here = child.order[unsigned(free >> 1)]
    turned = data.reversible and below(rng, 2) > 0
    if uniform(rng) < _TO_A_BASE:
        route = below(rng, len(data.pace))
        node = start_of(data, route) if turned else end_of(data, route)
    else:
        others = data.around if is_stop(data, here) else data.near  # A base has many legs.
        node = others[unsigned(data.place[unsigned(here)]), below(rng, 1 + below(rng, others.shape[1]))]
    port = 2 * child.position[unsigned(node)] + turned
    port ^= child.mate[port] == NONE
    is_taken = port >> 1 == free >> 1 or port >> 1 == child.mate[free] >> 1
    for k in range(size):
        is_taken |= child.chain[k] == port
    return NONE if is_taken else port


@step
def _longest(routes: Routes) -> float:
    longest = 0.0
    for length in routes.length:
        longest = max(longest, length)
    return longest


@kernel
def _hand_over(data: SearchData, routes: Routes, record: BestRoutes, child: Child) -> None:
    member_to_links(data, child.order, routes.succ)
    load(data, routes, routes.succ)
    note_if_best(record, routes.succ, routes.length, 0.0, 0.0)
