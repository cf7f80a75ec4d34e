"""Annealing by chains of exchanged legs, which assume no geometry and turn nothing round."""

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.randomness import below, uniform
from mtsp.solvers.hybrid.best import BestRoutes, note_if_best
from mtsp.solvers.hybrid.breeding.child import Child, copy_of, join_ports, leg_at, leg_between, mend, take_back, write_out
from mtsp.solvers.hybrid.breeding.cycles import NONE
from mtsp.solvers.hybrid.breeding.member import links_to_member, member_to_links
from mtsp.solvers.hybrid.cost import AnnealingParams, cost, draw_allowance, settle_level
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.routes import Routes, load
from mtsp.support.arrays import Ints, Words
import numpy as np


@kernel
def relink(
    data: SearchData, routes: Routes, record: BestRoutes, params: AnnealingParams, member: Ints, child: Child, work: int, deepest: int, lenience: float, bases: float, nn: int, nb: int, rng: Words
) -> None:
    m, ports = len(data.kind), child.chain
    links_to_member(data, routes.succ, member)
    copy_of(data, member, child)
    level = settle_level(params, routes.length)
    before = 0.0
    for route in range(m):
        before += cost(params, level, child.length[route])
    while work > 0:
        work -= 1
        free = below(rng, 2 * len(member)) | (not data.two_way)
        if child.mate[free] == NONE:
            continue
        allowance = draw_allowance(params, rng)
        ports[0], ports[1] = child.mate[free], free
        gain = leg_at(child, free) + lenience * (allowance + params.temperature)
        for size in range(2, 2 * deepest, 2):
            work -= 1
            place = data.place[unsigned(child.order[unsigned(free >> 1)])]
            if place < 0:
                break
            if uniform(rng) < bases:
                node = data.space.size + m + below(rng, m) - m * (data.two_way and below(rng, 2) > 0)
            else:
                node = data.near[unsigned(place), below(rng, 1 + below(rng, min(data.near.shape[1], nn if child.order[unsigned(free >> 1)] < data.space.size else nb)))]
            port = 2 * child.position[unsigned(node)] + (data.two_way and below(rng, 2) > 0)
            port ^= child.mate[port] == NONE
            used = port >> 1 == free >> 1 or child.mate[free] >> 1 == port >> 1
            for k in range(size):
                used |= ports[k] == port
            gain -= leg_between(data, child, free, port)
            if used or gain <= 0.0:
                break
            free = child.mate[port]
            ports[size], ports[size + 1] = port, free
            gain += leg_at(child, port)
            if free >> 1 == ports[0] >> 1 or leg_between(data, child, free, ports[0]) >= gain:
                continue
            ports[size + 2] = ports[0]
            for k in range(1, size + 2, 2):
                join_ports(data, child, ports[k], ports[k + 1])
            work -= 8 + m
            if mend(data, child, params, level) >= before + allowance:
                take_back(child)
                continue
            write_out(child, member)
            copy_of(data, member, child)
            work -= len(member) // 4
            longest = 0.0
            for route in range(m):
                routes.length[route] = child.length[route]
                longest = max(longest, child.length[route])
            level, before = settle_level(params, routes.length), 0.0
            for route in range(m):
                before += cost(params, level, child.length[route])
            if longest < record.fitness[0]:
                member_to_links(data, member, routes.succ)
                load(data, routes, routes.succ)
                note_if_best(routes, record)
            break
    member_to_links(data, member, routes.succ)
    load(data, routes, routes.succ)
    note_if_best(routes, record)
