"""A member with some legs exchanged, held as pieces of its array, so that judging it costs little.

Position i has a port 2i on its left and 2i + 1 on its right. A leg joins two ports.
"""

from typing import NamedTuple

import numpy as np

from mtsp.kernels.compiler import kernel, rare_step, step, unsigned
from mtsp.kernels.references import by_reference
from mtsp.solvers.hybrid.breeding.cycles import NONE
from mtsp.solvers.hybrid.cost import AnnealingParams, cost, settle_level
from mtsp.solvers.hybrid.data import SearchData, is_stop, span
from mtsp.support.arrays import Floats, Ints

MOST_CUTS = 300
PIECES, CIRCUITS = range(2)


@by_reference
class Child(NamedTuple):
    order: Ints
    spare: Ints
    """Room for another member."""
    position: Ints
    along: Floats
    """By position. Half of a stop's service counts to each of its legs."""
    mate: Ints
    """By port. NONE where a route ends."""
    joint: Floats
    """By port of a new leg: its length."""
    last: Ints
    """By piece: its last position. It follows a -1."""
    piece: Ints
    """By the first and the last position of each."""
    circuit: Ints
    """By piece. The first circuits are the routes, and any others have no base."""
    length: Floats
    size: Ints
    """By circuit."""
    counts: Ints
    chain: Ints
    """Ports that are to be joined: the second to the third, and so on, and the last to the first."""


def new_child(data: SearchData) -> Child:
    nodes, room = len(data.stops) + 2 * len(data.pace), len(data.pace) + 3 * MOST_CUTS + 2
    order, spare, piece = np.zeros((3, nodes), np.int32)
    last, circuit, size = np.full((3, room), NONE, np.int32)
    return Child(
        order=order,
        spare=spare,
        position=np.zeros(len(data.place), np.int32),
        along=np.zeros(nodes),
        mate=np.zeros(2 * nodes, np.int32),
        joint=np.zeros(2 * nodes),
        last=last,
        piece=piece,
        circuit=circuit,
        length=np.zeros(room),
        size=size,
        counts=np.zeros(2, np.int32),
        chain=np.zeros(2 * MOST_CUTS + 2, np.int32),
    )


@kernel
def copy_of(data: SearchData, member: Ints, child: Child) -> None:
    routes, before, along, under_way = 0, 0, 0.0, False
    for at, node in enumerate(member):
        along = along + _leg(data, before, node) if under_way else 0.0
        child.order[at], child.position[unsigned(node)], child.along[at] = node, at, along
        child.mate[2 * at] = 2 * at - 1 if under_way else NONE
        before, under_way = node, is_stop(data, node) or not under_way
        child.mate[2 * at + 1] = 2 * at + 2 if under_way else NONE
        if not under_way:
            child.length[routes], child.last[routes + 1], routes = along, at, routes + 1
    child.counts[PIECES] = routes


@step
def _leg(data: SearchData, a: int, b: int) -> float:
    service = data.service[unsigned(min(a, data.space.size - 1))] * is_stop(data, a)
    service += data.service[unsigned(min(b, data.space.size - 1))] * is_stop(data, b)
    return span(data, a, b) * data.pace[0] + service / 2


@rare_step
def leg_between(data: SearchData, child: Child, port: int, other: int) -> float:
    origin, destination = (port, other) if port & 1 else (other, port)
    return _leg(data, child.order[unsigned(origin >> 1)], child.order[unsigned(destination >> 1)])


@step
def port_towards(child: Child, node: int, other: int) -> int:
    """NONE unless the member has that leg."""
    at, to = child.position[unsigned(node)], child.position[unsigned(other)]
    port = 2 * at + (to > at)
    return port if child.mate[unsigned(port)] >> 1 == to else NONE


@step
def judge(child: Child, params: AnnealingParams, lengths: Floats) -> tuple[float, float]:
    """Note a fresh copy's lengths, and return its level and cost."""
    for route in range(len(lengths)):
        lengths[route] = child.length[route]
    level, total = settle_level(params, lengths), 0.0
    for length in lengths:
        total += cost(params, level, length)
    return level, total


@rare_step
def _join_ports(data: SearchData, child: Child, port: int, other: int) -> None:
    for own in (port, other):
        at, k = (own - 1) >> 1, _piece_at(child, (own - 1) >> 1)
        if child.last[k] != at:
            for j in range(child.counts[PIECES], k - 1, -1):
                child.last[unsigned(j + 1)] = child.last[unsigned(j)]
            child.last[k] = at
            child.counts[PIECES] += 1
    child.mate[port], child.mate[other] = other, port
    child.joint[port] = child.joint[other] = leg_between(data, child, port, other)


@step
def _piece_at(child: Child, at: int) -> int:
    low, high = 0, child.counts[PIECES] + 0
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if child.last[unsigned(middle)] < at else (low, middle)
    return high


@kernel
def take_back(child: Child) -> None:
    routes = 0
    for k in range(1, child.counts[PIECES] + 1):
        at = child.last[k]
        if child.mate[2 * at + 1] == NONE:
            routes += 1
            child.last[routes] = at
        else:
            child.mate[2 * at + 1], child.mate[2 * at + 2] = 2 * at + 2, 2 * at + 1
    child.counts[PIECES] = routes


@step
def _other_end(child: Child, port: int) -> int:
    k = unsigned(child.piece[unsigned(port >> 1)])
    return 2 * child.last[k - 1] + 2 if port & 1 else 2 * child.last[k] + 1


@kernel
def _trace(child: Child) -> None:
    """Find and measure the circuits."""
    pieces, circuits = child.counts[PIECES], 0
    for k in range(1, pieces + 1):
        child.piece[child.last[k - 1] + 1] = child.piece[child.last[k]] = k
        child.circuit[k] = NONE
    for turn in range(3):  # Routes from the left, as one-way legs need; routes from the right; the others.
        for k in range(1, pieces + 1):
            port = 2 * child.last[k] + 1 if turn == 1 else 2 * child.last[k - 1] + 2
            if child.circuit[k] != NONE or (turn < 2 and child.mate[port] != NONE):
                continue
            length, size = 0.0, 0
            while port != NONE and child.circuit[child.piece[port >> 1]] == NONE:
                out, child.circuit[child.piece[port >> 1]] = _other_end(child, port), circuits
                length += abs(child.along[out >> 1] - child.along[port >> 1])
                size, port = size + abs((out >> 1) - (port >> 1)) + 1, child.mate[out]
                length += 0.0 if port == NONE else child.joint[out]
            child.length[circuits], child.size[circuits], circuits = length, size, circuits + 1
    child.counts[CIRCUITS] = circuits


@kernel
def exchange(data: SearchData, child: Child, ports: int, params: AnnealingParams, level: float) -> float:
    """Join so many ports of the chain, and then each circuit without a base to another, the smallest first.

    Return the cost, which is infinite if that is not lawful.
    """
    m = len(data.pace)
    for k in range(1, ports, 2):
        _join_ports(data, child, child.chain[k], child.chain[k + 1 if k + 1 < ports else 0])
    _trace(child)
    while child.counts[CIRCUITS] > m:
        smallest = m
        for circuit in range(m, child.counts[CIRCUITS]):
            smallest = circuit if child.size[circuit] < child.size[smallest] else smallest
        port, other = _cheapest_bridge(data, child, smallest, params, level)
        if port == NONE:
            return np.inf
        mate, other_mate = child.mate[port], child.mate[other]
        _join_ports(data, child, port, other)
        _join_ports(data, child, mate, other_mate)
        _trace(child)
    total = 0.0
    for route in range(m):
        if not (not data.allow_idle) <= child.size[route] - 2 <= data.most_stops:
            return np.inf
        total += cost(params, level, child.length[route])
    return total


@step
def _cheapest_bridge(
    data: SearchData, child: Child, circuit: int, params: AnnealingParams, level: float
) -> tuple[int, int]:
    """A port of the circuit's and one outside, to be joined, as their mates will be."""
    cheapest, port, other, extra = np.inf, NONE + 0, NONE + 0, child.length[circuit]
    for k in range(1, child.counts[PIECES] + 1):
        first, last = child.last[k - 1] + 1, child.last[k]
        for at in range(first, last + 1 if child.circuit[k] == circuit else 0):
            stop = unsigned(child.order[at])
            for j in range(data.around.shape[1]):
                to = child.position[unsigned(data.around[stop, j])]
                if first <= to <= last:
                    continue
                host = child.circuit[_piece_at(child, to)]
                if host == circuit:
                    continue
                joined = data.around_length[stop, j] * data.pace[0]
                joined += (data.service[stop] + data.service[child.order[to]]) / 2
                for ports in range(4 if data.reversible else 1):
                    own, theirs = 2 * at + 1 - (ports & 1), 2 * to + (ports >> 1)
                    mate, their_mate = child.mate[own], child.mate[theirs]
                    price = joined + leg_between(data, child, mate, their_mate)
                    price -= leg_at(child, own) + leg_at(child, theirs)
                    if host < len(data.pace):
                        length = child.length[host]
                        price = cost(params, level, length + extra + price) - cost(params, level, length)
                    if price < cheapest:
                        cheapest, port, other = price, own, theirs
    return port, other


@step
def leg_at(child: Child, port: int) -> float:
    """The length of the leg at a port."""
    mate = child.mate[unsigned(port)]
    if mate != port - 1 + 2 * (port & 1):
        return child.joint[unsigned(port)]
    return abs(child.along[unsigned(port >> 1)] - child.along[unsigned(mate >> 1)])


@kernel
def write_out(child: Child, member: Ints) -> None:
    """After `exchange`."""
    written = 0
    for turn in range(2):
        for k in range(1, child.counts[PIECES] + 1):
            port = 2 * child.last[k] + 1 if turn else 2 * child.last[k - 1] + 2
            if child.circuit[k] == NONE or child.mate[port] != NONE:
                continue
            while port != NONE:
                out, way = _other_end(child, port), 1 - 2 * (port & 1)
                child.circuit[child.piece[port >> 1]] = NONE
                for at in range(port >> 1, (out >> 1) + way, way):
                    member[unsigned(written)], written = child.order[unsigned(at)], written + 1
                port = child.mate[out]
