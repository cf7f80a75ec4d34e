"""What recording costs, off and on: `python -m benchmarks.recording`."""

import argparse
import ast
import inspect
from collections.abc import Callable
from statistics import median, quantiles
from time import process_time
from typing import Any

import numpy as np

from mtsp.engine.run import Run
from mtsp.solvers.csa import search
from mtsp.solvers.csa.tour import new_tour, search_setup
from mtsp.solvers.csa.trace import random_sequence
from mtsp.solvers.settings import Settings
from mtsp.teaching.lessons.examples import random_instance
from mtsp.teaching.replay import Recorder

PROBLEM = random_instance(150, 5, seed=1)
Job = Callable[[], object]


class _WithoutLogging(ast.NodeTransformer):
    removed = 0

    def visit_If(self, node: ast.If) -> Any:
        if ast.unparse(node.test) != "log is not None":
            return self.generic_visit(node)
        self.removed += 1
        return None

    def visit_IfExp(self, node: ast.IfExp) -> Any:
        return node.body if ast.unparse(node.test) == "log is None" else node


def search_that_cannot_log() -> Any:
    """The search kernel, compiled from its own source with the logging cut out."""
    cutter, names = _WithoutLogging(), {"__name__": search.__name__}
    tree = cutter.visit(ast.parse(inspect.getsource(search)))
    assert cutter.removed, "The search no longer logs the way this benchmark expects."
    exec(compile(tree, "<search without logging>", "exec"), names)
    return names["search"]


def searches(kernel: Any, log: np.ndarray | None) -> Job:
    rules, tour, cursor = (
        search_setup(PROBLEM, Settings(algorithm="csa")),
        new_tour(PROBLEM),
        search.new_cursor(),
    )
    starts = [random_sequence(PROBLEM, seed) for seed in range(100)]

    def job() -> float:
        total = 0.0
        for start in starts:
            search.begin(rules, tour, cursor, start)
            kernel(rules, tour, cursor, 2**62, log)
            total += tour.fitness[0]
        return total

    return job


def run(recorded: bool) -> Job:
    def job() -> float:
        solving, recorder = Run(PROBLEM, Settings(algorithm="csa", iterations=20, workers=1)), Recorder()
        for snapshot in solving:
            if recorded and snapshot:
                recorder.add(snapshot)
        return solving.result().solution.max

    return job


def ratio(job: Job, baseline: Job, rounds: int) -> str:
    """Processor time, in pairs that take turns at going first."""
    assert job() == baseline(), "Recording changed the result."
    ratios = []
    for turn in range(rounds):
        seconds = {}
        for one in (job, baseline)[:: 1 if turn % 2 else -1]:
            began = process_time()
            one()
            seconds[one] = process_time() - began
        ratios.append(seconds[job] / seconds[baseline])
    low, _, high = quantiles(ratios)
    return f"{median(ratios):.2f} | {low:.2f} to {high:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=40)
    rounds, bare = parser.parse_args().rounds, searches(search_that_cannot_log(), None)
    print("| Time of | Over time of | Median | Quartiles |\n|---|---|---|---|")
    for name, job, against, baseline in (
        ("The search, log off", searches(search.search, None), "The search with its logging cut out", bare),
        ("The search, log on", searches(search.search, np.empty(10**5, search.ATTEMPT)), "The same", bare),
        ("A run with a recorder", run(True), "A run without", run(False)),
    ):
        print(f"| {name} | {against} | {ratio(job, baseline, rounds)} |", flush=True)


if __name__ == "__main__":
    main()
