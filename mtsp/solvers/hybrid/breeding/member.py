"""A plan as one array: each route in turn, between two of the nodes that stand for its bases."""

from mtsp.kernels.compiler import kernel, unsigned
from mtsp.solvers.hybrid.data import SearchData, end_of, is_stop, start_of
from mtsp.support.arrays import Ints


@kernel
def links_to_member(data: SearchData, succ: Ints, member: Ints) -> None:
    written = 0
    for route in range(len(data.kind)):
        node = start_of(data, route)
        while node != end_of(data, route):
            member[unsigned(written)], written, node = node, written + 1, succ[unsigned(node)]
        member[unsigned(written)], written = node, written + 1


@kernel
def member_to_links(data: SearchData, member: Ints, succ: Ints) -> None:
    """Each route goes to the first salesman of its kind who has none."""
    m, before, route, under_way = len(data.kind), 0, 0, False
    for route in range(m):
        succ[start_of(data, route)] = -1
    for node in member:
        if under_way:
            under_way = is_stop(data, node)
            succ[unsigned(before)], before = node if under_way else end_of(data, route), node
        else:
            route, kind = 0, data.kind[(node - data.space.size) % m]
            while data.kind[route] != kind or succ[start_of(data, route)] >= 0:
                route += 1
            before, under_way = start_of(data, route), True
