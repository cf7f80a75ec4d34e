"""CSA's loop: search, select, mutate, search."""

import math
import time
from concurrent.futures import Future

import numpy as np

from mtsp.kernels.fitness import fitter
from mtsp.kernels.randomness import new_state
from mtsp.model.problem import Problem
from mtsp.model.solution import Solution
from mtsp.solvers.csa import population as kernels
from mtsp.solvers.csa.declaration import MUTATIONS
from mtsp.solvers.csa.gate import all_have_left, search_when_open
from mtsp.solvers.csa.population import BETTER, CHILDREN, GIVEN, KEPT, TICKET, WORSE, Searcher
from mtsp.solvers.csa.search import new_cursor
from mtsp.solvers.csa.sequence import sequence_length, to_routes, to_sequence, to_solution
from mtsp.solvers.csa.tour import new_tour, search_setup
from mtsp.solvers.interface import Parentage, Solver, Status
from mtsp.solvers.settings import Settings
from mtsp.support.arrays import Ints
from mtsp.support.errors import InputError
from mtsp.support.threads import WorkerPool, set_apart

# In distances looked up: some tens of milliseconds.
_WORK_A_SLICE = 6_000_000
_MOST_POSITIONS_HELD = 250_000_000


class CompetitiveSearch(Solver):
    """Iteration 0 makes the first population; each later one breeds, searches and selects."""

    tidy_iterations = 100

    def __init__(
        self, problem: Problem, settings: Settings, start: Solution | None = None, bound: float = 0.0
    ) -> None:
        positions, size = sequence_length(problem), settings.population
        if positions * size > _MOST_POSITIONS_HELD:
            most = _MOST_POSITIONS_HELD // positions
            raise InputError(f"For this many stops the population p can be at most {most:,}, not {size:,}.")
        self.problem, self.size, self.keep = problem, size, kernels.kept_count(size, settings.theta)
        self.setup, self.mutation = search_setup(problem, settings), list(MUTATIONS).index(settings.mutation)
        self.population = kernels.new_population(size + 1, positions, new_state(settings.seed))
        self.iteration, self._settled = 0, True
        self.competitors = 0
        """How many took part in the last selection. They lead the population's order."""
        self._searchers = [
            set_apart(Searcher(new_tour(problem), new_cursor(), np.full(1, -1), new_state(0)))
            for _ in range(min(settings.workers or 1, size))
        ]
        self._pool, self._gate = WorkerPool(len(self._searchers)), set_apart(np.zeros(2, np.int64))
        self._at_the_gate: dict[int, Future[object]] = {}
        self._best: Solution | None = None
        self._origin: Parentage | None = None
        self._fitness = (math.inf, math.inf)
        self._kept, self._candidates_left = (math.nan, math.nan), True
        self._patience, self._stagnant, self._leader = settings.restart or math.inf, 0, (math.inf, math.inf)
        kernels.start_population(self.population, size)
        if start is not None:
            self.population.members["parent"][0] = GIVEN
            self.population.sequences[0] = to_sequence(start)

    def rehearse(self) -> None:
        self._settled = False  # As after a slice that was too short for a child.
        self.search()

    def advance(self, seconds: float) -> Status:
        if not self.population.counts[CHILDREN]:
            self.breed()
        settled = self.search()
        if settled:
            self.select()
        elif not self.iteration and not self.population.counts[KEPT]:
            self._consider_unfinished()
        assert self._best is not None
        better, same, worse = self.population.counts[BETTER : WORSE + 1].tolist()
        exhausted = settled and not self._candidates_left
        finished = self.iteration if settled else max(0, self.iteration - 1)
        return Status(
            self._best, finished, self._kept, (better, same, worse), self._origin, exhausted, settled
        )

    def breed(self) -> None:
        """Order the next iteration's children or, at the paper's end or a restart, a new population."""
        self.iteration += 1
        if self._candidates_left and self._stagnant < self._patience:
            kernels.breed(self.population, self.size)
        else:
            self._leader = (math.inf, math.inf)
            kernels.start_population(self.population, self.size)

    def search(self) -> bool:
        """Search the children for one slice. Say whether all are done."""
        if self._settled:
            self._call_helpers()
            self._search_when_open(0)
            while not all_have_left(self._gate):
                self._note_who_left()
                time.sleep(1e-4)
        else:  # Each has to finish the child that it holds.
            self._pool.run(self._search_as)
        self._settled = all(searcher.slot[0] < 0 for searcher in self._searchers)
        return self._settled

    def select(self) -> None:
        population = self.population
        self.competitors = int(population.counts[KEPT] + population.counts[CHILDREN])
        self._candidates_left = kernels.select(population, self.keep, self.setup.idle_price)
        best, worst = population.order[0], population.order[population.counts[KEPT] - 1]
        self._kept = (self._max_of(best), self._max_of(worst))
        self._stagnant += 1
        # Only a newcomer can be news. The first selection overrules what was shown while it was under way.
        if not self.iteration or not population.members["drawn"][best]:
            fitness = (float(population.members["max"][best]), float(population.members["total"][best]))
            if fitter(*fitness, *self._leader):
                self._leader, self._stagnant = fitness, 0
            self._consider(best, overrule=not self.iteration)

    def trial(self) -> list[Ints]:
        members, order = self.population.members, self.population.order
        held = [searcher.slot[0] for searcher in self._searchers if searcher.slot[0] >= 0]
        others = order[self.population.counts[KEPT] :]
        differs = members["searched"][others] & (
            members["signature"][others] != members["signature"][order[0]]
        )
        slot = (*held, *others[differs][:1], order[0])[0]
        return to_routes(self.population.sequences[slot].copy())

    def close(self) -> None:
        self._pool.close()

    def _call_helpers(self) -> None:
        self._note_who_left()
        for helper in range(1, len(self._searchers)):
            if helper not in self._at_the_gate:
                self._at_the_gate[helper] = self._pool.begin(self._search_when_open, helper)

    def _note_who_left(self) -> None:
        """A helper's error is raised here."""
        for helper, stay in list(self._at_the_gate.items()):
            if stay.done():
                self._at_the_gate.pop(helper).result()

    def _search_when_open(self, worker: int) -> None:
        searcher, leader = self._searchers[worker], worker == 0
        search_when_open(
            self.setup, self.population, searcher, self.mutation, _WORK_A_SLICE, self._gate, leader
        )

    def _search_as(self, worker: int) -> None:
        searcher = self._searchers[worker]
        kernels.search_children(self.setup, self.population, searcher, self.mutation, _WORK_A_SLICE)

    def _max_of(self, slot: int) -> float:
        longest = float(self.population.members["max"][slot])
        return longest if longest < self.setup.space.impassable else math.inf

    def _consider_unfinished(self) -> None:
        """A first population can take minutes, and the run may be stopped before it is done."""
        begun = self.population.members[: min(self.population.counts[TICKET], self.size)]
        self._consider(int(begun["max"].argmin()))

    def _consider(self, slot: int, *, overrule: bool = False) -> None:
        member = self.population.members[slot]
        fitness = (float(member["max"]), float(member["total"]))
        if overrule or fitter(*fitness, *self._fitness):
            self._fitness = fitness
            self._best = to_solution(self.problem, self.population.sequences[slot])
            self._origin = self._origin_of(slot)

    def _origin_of(self, slot: int) -> Parentage | None:
        member = self.population.members[slot]
        # Also for a random solution, so that every rehearsal compiles this call.
        mutated = self.population.sequences[slot].copy()
        kernels.make_child(self.setup, self.population, int(slot), self.mutation, new_state(0), mutated)
        if member["parent"] < 0:
            return None
        parent = self.population.sequences[member["parent"]].copy()
        return Parentage(parent, (int(member["first"]), int(member["last"])), mutated)
