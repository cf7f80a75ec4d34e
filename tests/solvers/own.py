"""A small solver of a user's own: it deals out shuffled stops, and keeps the best deal."""

import numpy as np

from mtsp import Solution
from mtsp.solvers.algorithm import Algorithm, Setting
from mtsp.solvers.interface import Solver, Status

DEAL = Algorithm(
    name="deal",
    title="Deal",
    summary="Deal shuffles.",
    solver=f"{__name__}:Deal",
    settings=(
        Setting("deals", int, "Deals", "Shuffles in each iteration.", default=3, least=1, symbol="d"),
        Setting("silence", int, "Silence", "Iterations without a plan.", default=0),
        Setting("boasts", bool, "Boasts", "Claims a proof in its third iteration.", default=False),
    ),
    rules=("speed",),
)


class Deal(Solver):
    def __init__(self, problem, settings, start, lower_bound):
        self.problem, self.settings = problem, settings
        self.random, self.best, self.iteration = np.random.default_rng(settings.seed), start, -1

    def advance(self, seconds):
        self.iteration += 1
        for _ in range(self.settings.deals * (self.iteration >= self.settings.silence)):
            stops = self.random.permutation(self.problem.crew.stops)
            dealt = Solution(self.problem, np.array_split(stops, self.problem.salesmen))
            self.best = dealt if self.best is None or dealt.max < self.best.max else self.best
        proved = self.best.max if self.settings.boasts and self.iteration == 3 else 0.0
        return Status(self.best, self.iteration, lower_bound=proved)
