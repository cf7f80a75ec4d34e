"""Which sets of stops some salesmen can serve between them. A family of sets has a bit for each set."""

from collections.abc import Generator

import numpy as np

from mtsp.kernels.compiler import kernel
from mtsp.support.arrays import Floats, Longs, Words

# A set's six lowest stops choose the bit, and the others the word.
_DISJOINT = np.array([sum(1 << bit for bit in range(64) if not bit & low) for low in range(64)], np.uint64)


def share_out(choices: list[Longs], stops: int, worth: Floats) -> Generator[None, None, list[int] | None]:
    """A set from each salesman's choices, such that none overlap and together they are worth the most.

    `worth` is by set, and the number of stops decides between equals. Of the choices that would do, each
    takes his earliest. None if somebody is left without one.
    """
    families = [np.zeros(max(1, 1 << stops >> 6), np.uint64)]
    families[0][0] = 1
    for sets in choices:
        families.append(np.zeros_like(families[0]))
        _unite(families[-2], sets, _DISJOINT, families[-1])
        yield
    unions = np.flatnonzero(np.unpackbits(families.pop().view(np.uint8), bitorder="little"))
    if not len(unions):
        return None
    unions = unions[worth[unions] >= worth[unions].max() * (1 - 1e-14)]
    left, chosen = int(unions[np.bitwise_count(unions).argmax()]), list[int]()
    for sets, family in zip(reversed(choices), reversed(families), strict=True):
        rests = left ^ sets[sets & ~left == 0]
        rest = int(rests[(family[rests >> 6] >> (rests & 63).astype(np.uint64) & 1).argmax()])
        chosen.insert(0, left ^ rest)
        left = rest
    return chosen


@kernel
def _unite(family: Words, sets: Longs, disjoint: Words, unions: Words) -> None:
    for stops in sets:
        low, high = stops & 63, stops >> 6
        word = others = (len(family) - 1) ^ high
        while True:
            unions[word | high] |= (family[word] & disjoint[low]) << np.uint64(low)
            if not word:
                break
            word = (word - 1) & others
