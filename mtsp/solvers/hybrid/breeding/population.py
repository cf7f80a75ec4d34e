"""A population, bred until its members agree."""

from collections.abc import Iterator

import numpy as np

from mtsp.solvers.hybrid.annealer import Annealer
from mtsp.solvers.hybrid.breeding.child import new_child
from mtsp.solvers.hybrid.breeding.cycles import new_cycles
from mtsp.solvers.hybrid.breeding.generation import Generation, breed, count_uses
from mtsp.solvers.hybrid.breeding.member import as_links
from mtsp.solvers.hybrid.cost import AnnealingParams
from mtsp.support.arrays import Floats, Ints
from mtsp.support.threads import WorkerPool, set_apart

_TRIED, _MORE_TRIED_IN_HASTE, _MOST_TRIED = 25, 0.35, 200
_STOPS_FOR_EACH_CYCLE_TAKEN = 200
_DEAREST_CYCLE, _TIDINESS, _LAST_SOFTNESS = 0.5, 0.05, 0.12
# A generation is idle if so few of its members change, and late if its variety is this far above target.
_IDLE, _LATE, _MOST_IDLE_GENERATIONS = 0.1, 0.1, 5
_CULLED, _CULLED_FROM_HARDNESS = 0.006, 0.3


class Population:
    """As its variety falls, so does the softness: first the total counts most, and then the balance."""

    def __init__(
        self, members: list[Ints], annealers: list[Annealer], pool: WorkerPool, unit: float, softness: float
    ) -> None:
        self._data = data = annealers[0].data
        self._annealers, self._pool = annealers, pool
        self._first_softness = self.softness = softness
        shares = np.arange(len(members) + 1) / len(members)
        self._generation = Generation(
            parents=np.array(members),
            fathers=np.zeros(len(members), np.int32),
            children=np.array(members),
            lengths=np.zeros((len(members), len(data.pace))),
            uses=np.zeros(1 << (24 * len(members[0])).bit_length(), np.int32),
            entropy=-shares * np.log(np.maximum(shares, 1e-9)),
            tried=0,
            taken=0,
            dearest=_DEAREST_CYCLE * unit,
        )
        self._tools = [
            (set_apart(new_cycles(data)), set_apart(new_child(data)), np.zeros(_MOST_TRIED))
            for _ in annealers
        ]
        self._first_disagreement = max(1.0, self._disagreement())
        self._haste = self._most_haste = 1 + len(data.stops) / _STOPS_FOR_EACH_CYCLE_TAKEN
        """How many cycles a child may take. One at a time loses least variety."""
        self._hardness, self._idle_generations = 0.0, 0

    @property
    def is_spent(self) -> bool:
        return self._idle_generations >= _MOST_IDLE_GENERATIONS

    def breed(self, due: float, random: np.random.Generator, at_once: int) -> Iterator[int]:
        """One generation, when the share `due` of the time is gone. Yields how many each worker has bred."""
        tried = min(_MOST_TRIED, int(_TRIED * self._haste**_MORE_TRIED_IN_HASTE))
        generation = self._generation._replace(tried=tried, taken=round(self._haste))
        order, workers = random.permutation(len(generation.fathers)).astype(np.int32), len(self._annealers)
        generation.fathers[order] = np.roll(order, 1)
        params, taken = AnnealingParams(0.0, self.softness, _TIDINESS, 0.0), [0] * workers
        for first in range(0, len(order), at_once * workers):
            some = order[first : first + at_once * workers]

            def work(k: int, some: Ints = some) -> None:
                own, rng = some[k::workers].copy(), self._annealers[k].rng
                taken[k] += breed(self._data, generation, own, *self._tools[k], params, rng)

            self._pool.run(work)
            yield -(-len(some) // workers)
        generation.parents[:] = generation.children
        self._keep_pace(due, sum(taken) < _IDLE * len(order), random)

    def fittest(self) -> Iterator[Ints]:
        """The distinct members as successors, the best first. After a generation."""
        costs = self._costs()
        for k in np.unique(np.round(costs / (costs.max() or 1.0), 9), return_index=True)[1]:
            yield as_links(self._data, self._generation.children[k])

    def _keep_pace(self, due: float, is_idle: bool, random: np.random.Generator) -> None:
        variety = min(1.0, self._disagreement() / self._first_disagreement)
        is_late = variety > 1 - due + _LATE
        if self._hardness > _CULLED_FROM_HARDNESS and (is_late or is_idle):
            self._cull(random)
        self._haste = min(max(1.0, self._haste * (1.1 if is_late else 0.9)), self._most_haste)
        self._hardness = min(1.0, max(self._hardness + 0.05 * is_idle, 1 - variety, due))
        self.softness = self._first_softness * _LAST_SOFTNESS**self._hardness
        self._idle_generations = self._idle_generations + 1 if is_idle and self._hardness == 1 else 0

    def _cull(self, random: np.random.Generator) -> None:
        """Members whose routes cover different districts never come to agree, so the worst must go."""
        generation, ranks = self._generation, self._costs().argsort(kind="stable")
        worst = ranks[len(ranks) - int(_CULLED * len(ranks) + random.random()) :]
        good = ranks[random.integers(len(ranks) // 4 + 1, size=len(worst))]
        for table in (generation.parents, generation.children, generation.lengths):
            table[worst] = table[good]

    def _costs(self) -> Floats:
        lengths = self._generation.lengths
        return lengths.mean(axis=1) + lengths.var(axis=1) / (2 * self.softness)

    def _disagreement(self) -> float:
        generation = self._generation
        count_uses(self._data, generation)
        uses = generation.uses[generation.uses > 0]
        return float((uses * np.maximum(0, len(generation.parents) - uses)).sum())
