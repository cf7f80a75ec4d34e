"""A solution as one array: each route in turn, between two of the nodes that stand for the base."""

import numpy as np

from mtsp.kernels.compiler import kernel, unsigned
from mtsp.solvers.hybrid.data import SearchData, end_of, is_stop, start_of
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.support.arrays import Ints


def as_member(data: SearchData, succ: Ints) -> Ints:
    member = np.empty(len(data.stops) + 2 * len(data.pace), np.int32)
    links_to_member(data, succ, member)
    return member


def as_links(data: SearchData, member: Ints) -> Ints:
    succ = np.full(len(data.place), UNROUTED, np.int32)
    member_to_links(data, member, succ)
    return succ


@kernel
def links_to_member(data: SearchData, succ: Ints, member: Ints) -> None:
    written = 0
    for route in range(len(data.pace)):
        node = start_of(data, route)
        while node != end_of(data, route):
            member[unsigned(written)], written, node = node, written + 1, succ[unsigned(node)]
        member[unsigned(written)], written = node, written + 1


@kernel
def member_to_links(data: SearchData, member: Ints, succ: Ints) -> None:
    at = 1
    for route in range(len(data.pace)):
        node = start_of(data, route)
        while is_stop(data, member[at]):
            succ[unsigned(node)], node, at = member[at], member[at], at + 1
        succ[unsigned(node)], at = end_of(data, route), at + 2
