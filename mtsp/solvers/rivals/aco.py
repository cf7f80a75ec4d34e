"""ACO: a MAX-MIN ant system with a local search, after Liu, Li, Zhao and Zheng (2009)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mtsp.kernels.compiler import kernel, step, unsigned
from mtsp.kernels.randomness import uniform
from mtsp.model.neighbours import nearest
from mtsp.model.problem import Problem
from mtsp.solvers.folding import as_plain
from mtsp.solvers.rivals.exchanges import Whereabouts, improve, new_whereabouts
from mtsp.solvers.rivals.members import BEST, MAX, LegTable, Members, draw_sizes
from mtsp.solvers.rivals.rival import ITERATION_DONE, Loop, Rival
from mtsp.solvers.rivals.tours import TourSet, keep, measure
from mtsp.support.arrays import Ints, Words

_CANDIDATES = 15


class Trails(NamedTuple):
    trail: NDArray[np.float32]
    """By leg, as a share of the upper limit."""
    sight: NDArray[np.float32]
    """By leg: (1 / distance)^β."""
    near: Ints
    unvisited: NDArray[np.bool_]
    sizes: Ints


def new_trails(problem: Problem, table: LegTable, beta: float) -> Trails:
    near = nearest(as_plain(problem), _CANDIDATES, among=table.cities)
    typical = float(np.take_along_axis(table.out, near, axis=1).sum()) / max(1, near.size) or 1.0
    sight = ((typical / (table.out + 1e-3 * typical)) ** beta).clip(1e-30, 1e30).astype(np.float32)
    return Trails(
        np.ones_like(sight), sight, near, np.zeros(problem.size, bool), np.zeros(table.salesmen, np.int32)
    )


class AntSystem(Rival):
    polishes = False

    def search(self) -> Loop:
        own = self.settings
        genes, fitness = self.make_members(own.ants)
        trails, where = new_trails(self.problem, self.table, own.beta), new_whereabouts(self.table)
        while True:
            yield from self.each(
                own.ants, send_ants, self.draft, trails, where, work=20 * self.problem.size**2
            )
            ant = BEST if own.depositor == "best-so-far" else int(fitness[:BEST, MAX].argmin())
            share = fitness[BEST, MAX] / fitness[ant, MAX] if fitness[ant, MAX] else 1.0
            lay_trail(trails.trail, genes[ant], self.table.directed, own.evaporation, share)
            yield ITERATION_DONE


def lay_trail(
    trail: NDArray[np.float32], path: Ints, directed: bool, evaporation: float, share: float
) -> None:
    """With the upper limit 1 / (ρ × best max) as the unit, a deposit of 1 / max is ρ × `share`."""
    origins, destinations = path[:-1], path[1:]
    if not directed:
        origins, destinations = np.append(origins, destinations), np.append(destinations, origins)
    trail *= 1 - evaporation
    trail[origins, destinations] += evaporation * share
    np.maximum(trail, 1 / (2 * len(trail)), out=trail)


@kernel
def send_ants(
    table: LegTable,
    members: Members,
    draft: TourSet,
    trails: Trails,
    where: Whereabouts,
    rng: Words,
    first: int,
    end: int,
) -> None:
    for ant in range(first, end):
        build(table, draft, trails, rng)
        improve(table, draft, trails.near, where)
        keep(draft, members, ant)


@kernel
def build(table: LegTable, draft: TourSet, trails: Trails, rng: Words) -> None:
    """One ant makes all m tours in turn, of sizes that are drawn beforehand."""
    draw_sizes(table, trails.sizes, rng)
    for city in table.cities:
        trails.unvisited[city] = True
    draft.path[0], at = table.depot, 0
    for size in trails.sizes:
        for _ in range(size):
            here = draft.path[at]
            city = -1 if here == table.depot else _choose(trails, here, trails.near[here], rng)
            city = _choose(trails, here, table.cities, rng) if city < 0 else city
            draft.path[at + 1], trails.unvisited[city], at = city, False, at + 1
        draft.path[at + 1], at = table.depot, at + 1
    measure(table, draft)


@step
def _choose(trails: Trails, here: int, among: Ints, rng: Words) -> int:
    """An unvisited city, with a chance in proportion to trail × sight; or -1."""
    trail, sight, weights, chosen = trails.trail[here], trails.sight[here], 0.0, -1
    for city in among:
        weights += trail[unsigned(city)] * sight[unsigned(city)] * trails.unvisited[unsigned(city)]
    ticket = uniform(rng) * weights
    for city in among:
        if trails.unvisited[unsigned(city)]:
            chosen, ticket = city, ticket - trail[unsigned(city)] * sight[unsigned(city)]
            if ticket < 0.0:
                break
    return chosen
