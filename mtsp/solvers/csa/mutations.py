"""The paper's mutation, one reversed segment, and the others that its last section names."""

from mtsp.kernels.compiler import kernel
from mtsp.kernels.randomness import below
from mtsp.solvers.csa.declaration import MUTATIONS
from mtsp.solvers.csa.sequence import move, reverse, rotate_to_depot
from mtsp.support.arrays import Ints, Words

REVERSE, MOVE, REVERSE_TWO, REVERSE_THREE, MIXED = range(len(MUTATIONS))


@kernel
def mutate(sequence: Ints, kind: int, first: int, last: int, rng: Words) -> None:
    """Change `sequence` at the candidate pair (first, last). Further segments are drawn at random."""
    depot = sequence[0]
    if kind == MIXED:
        kind = below(rng, MIXED)
    if kind != MOVE:
        reverse(sequence, first, last)
    elif sequence[last] == depot or (sequence[first] != depot and below(rng, 2)):
        move(sequence, first, last)
    else:
        move(sequence, last, first)
    for _ in range(1 if kind == REVERSE_TWO else 2 if kind == REVERSE_THREE else 0):
        a = below(rng, len(sequence))
        b = (a + 1 + below(rng, len(sequence) - 1)) % len(sequence)
        reverse(sequence, min(a, b), max(a, b))
    rotate_to_depot(sequence, depot)
