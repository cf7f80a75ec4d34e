"""A population, bred until its members agree."""

from collections.abc import Iterator

import numpy as np

from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.breeding.child import new_child
from mtsp.solvers.hybrid.breeding.cycles import new_cycles
from mtsp.solvers.hybrid.breeding.generation import Generation, breed, count_uses
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.solvers.hybrid.data import SearchData
from mtsp.solvers.hybrid.routes import UNROUTED
from mtsp.solvers.hybrid.breeding.member import links_to_member, member_to_links
from mtsp.solvers.hybrid.schedule import P
from mtsp.support.arrays import Ints
from mtsp.support.threads import WorkerPool, set_apart

_MOST_TRIED = 2000


def as_member(data: SearchData, succ: Ints) -> Ints:
    member = np.empty(len(data.stops) + 2 * len(data.kind), np.int32)
    links_to_member(data, succ, member)
    return member


class Population:
    def __init__(
        self, members: list[Ints], annealers: list[Annealer], pool: WorkerPool, unit: float, softness: float
    ) -> None:
        self._data, self._annealers, self._pool = annealers[0].data, annealers, pool
        self._first_softness = self.softness = softness
        size, nodes = len(members), len(members[0])
        shares = np.arange(size + 1) / size
        self._generation = Generation(
            parents=np.array(members),
            fathers=np.zeros(size, np.int32),
            children=np.array(members),
            lengths=np.zeros((size, len(self._data.pace))),
            uses=np.zeros(1 << (24 * nodes).bit_length(), np.int32),
            entropy=-shares * np.log(np.maximum(shares, 1e-9)),
            tried=0,
            taken=0,
            dearest=P["dear"] * unit,
        )
        self._tools = [
            (set_apart(new_cycles(self._data)), set_apart(new_child(self._data)), np.zeros(_MOST_TRIED))
            for _ in annealers
        ]
        self._first_disagreement = max(1.0, self._disagreement())
        self.variety, self.hardness = 1.0, 0.0
        """How much the members differ, and how far the softness has fallen, both from 0 to 1."""
        self.idle_generations = 0

    def _disagreement(self) -> float:
        generation = self._generation
        count_uses(self._data, generation)
        uses = generation.uses[generation.uses > 0]
        return float((uses * np.maximum(0, len(generation.parents) - uses)).sum())

    def breed(self, haste: float, due: float, random: np.random.Generator, at_once: int) -> Iterator[int]:
        """One generation, in which a member takes up to `haste` cycles. Yields how many each worker bred."""
        tried = min(_MOST_TRIED, int(P["tried"] * haste ** P["te"]))
        generation = self._generation._replace(tried=tried, taken=round(haste))
        order, workers = random.permutation(len(generation.fathers)).astype(np.int32), len(self._annealers)
        generation.fathers[order] = np.roll(order, 1)
        params, taken = AnnealingParams(0.0, self.softness, P["tid"], 0.0), [0] * workers
        for first in range(0, len(order), at_once * workers):
            some = order[first : first + at_once * workers]

            def work(k: int, some: Ints = some) -> None:
                own, rng = some[k::workers].copy(), self._annealers[k].rng
                taken[k] += breed(self._data, generation, own, *self._tools[k], params, rng)

            self._pool.run(work)
            yield -(-len(some) // workers)
        if self.hardness > P["cullat"] and (P["always"] or self.variety > 1 - due + P["lax"] or sum(taken) < P["idle"] * len(order)):
            L = generation.lengths; o = np.argsort(L.mean(axis=1) + L.var(axis=1) / (2 * self.softness))
            k = int(P["cull"] * len(o) + random.random())
            if k:
                good = o[random.integers(len(o) // 4 + 1, size=k)]
                generation.children[o[-k:]] = generation.children[good]; L[o[-k:]] = L[good]
        generation.parents[:] = generation.children
        self.variety = min(1.0, self._disagreement() / self._first_disagreement)
        idle = sum(taken) < P["idle"] * len(order)
        self.hardness = min(1.0, max(self.hardness + 0.05 * idle, 1 - self.variety, due))
        self.softness = self._first_softness * P["hard"] ** self.hardness
        self.idle_generations = self.idle_generations + 1 if idle and self.hardness == 1 else 0

    def fittest(self) -> Iterator[Ints]:
        """The distinct members as successors, the best first. After a generation."""
        lengths = self._generation.lengths
        fitness = lengths.mean(axis=1) + lengths.var(axis=1) / (2 * self.softness)
        for k in np.unique(np.round(fitness / (fitness.max() or 1.0), 9), return_index=True)[1]:
            succ = np.full(len(self._data.place), UNROUTED, np.int32)
            member_to_links(self._data, self._generation.parents[k], succ)
            yield succ
