"""Compiles each solver once, two at a time. Test workers would each compile the same ones."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

from mtsp import Problem
from mtsp.distances import MOST_TABULATED
from mtsp.run import compile_kernels
from mtsp.settings import Settings


def compile_solvers(size):
    problem = Problem.from_coordinates(np.zeros((size, 2)), 1)
    for algorithm in ("csa", "hybrid"):
        compile_kernels(problem, Settings(algorithm=algorithm))


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_solvers, (MOST_TABULATED, MOST_TABULATED + 1)))
