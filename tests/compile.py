"""Compiles the solvers that many tests need, two at a time. Test workers would each compile the same ones."""

from concurrent.futures import ThreadPoolExecutor

import tests.conftest  # noqa: F401  # It tells numba how the tests want their kernels.

# isort: split
from mtsp.engine.compilation import KernelSet
from mtsp.engine.precompile import precompile
from mtsp.solvers.registry import ALGORITHMS

# The longest come first. No test gives a rival so many places that distances are computed.
WANTED = (
    KernelSet("hybrid", tabulated=True, proving=True),
    KernelSet("hybrid", tabulated=False),
    KernelSet("hybrid", tabulated=True, variant="day"),
    KernelSet("hybrid", tabulated=False, variant="day"),
    KernelSet("csa", tabulated=False),
    *(KernelSet(name, tabulated=True) for name in ALGORITHMS),
)

if __name__ == "__main__":
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda kernels: precompile(kernels).ended.wait(), WANTED))
