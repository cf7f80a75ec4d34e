"""Keeps helper threads inside a kernel from one iteration to the next.

An iteration can take a millisecond, and so can waking a thread. So helpers watch a gate for a moment before
they sleep, and the leader waits only for those who came through it.
"""

from mtsp.kernels.atomic import add_to, value_of
from mtsp.kernels.compiler import kernel
from mtsp.solvers.csa.population import Population, Searcher, search_children
from mtsp.solvers.csa.tour import SearchSetup
from mtsp.support.arrays import Longs

# A gate is open while its ROUND is odd.
ROUND, INSIDE = range(2)
# About half a millisecond.
_LOOKS = 1_000_000


@kernel
def search_when_open(
    setup: SearchSetup,
    population: Population,
    searcher: Searcher,
    mutation: int,
    work: int,
    gate: Longs,
    leader: bool,
) -> None:
    """The leader opens the gate for one slice. A helper searches whenever it opens, until it stays shut."""
    served, looks = -1, 0
    if leader:
        add_to(gate[ROUND:], 1)
    while looks < _LOOKS:
        now, looks = value_of(gate[ROUND:]), looks + 1
        if now & 1 and now != served:
            add_to(gate[INSIDE:], 1)
            if value_of(gate[ROUND:]) == now:
                search_children(setup, population, searcher, mutation, work)
            add_to(gate[INSIDE:], -1)
            served, looks = now, 0
        if leader:
            add_to(gate[ROUND:], 1)
            return


@kernel
def all_have_left(gate: Longs) -> bool:
    """Wait a moment for that."""
    looks = 0
    while looks < _LOOKS and value_of(gate[INSIDE:]):
        looks += 1
    return looks < _LOOKS
