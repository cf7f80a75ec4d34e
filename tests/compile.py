"""Compiles each solver once, two at a time. Test workers would each compile the same ones."""

from concurrent.futures import ThreadPoolExecutor

import tests.conftest  # noqa: F401  # It tells numba how the tests want their kernels.

# isort: split
from mtsp.engine.compilation import KernelSet
from mtsp.engine.precompile import precompile
from mtsp.solvers.registry import ALGORITHMS


def compile_solvers(tabulated):
    for name, algorithm in ALGORITHMS.items():
        for variant in ("", *(variant.name for variant in algorithm.variants)):
            precompile(KernelSet(name, tabulated, variant, proving=name == "hybrid")).ended.wait()


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(compile_solvers, (True, False)))
