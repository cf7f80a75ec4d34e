"""Compiling in another process, into a cache that lacks a kernel."""

import json
import os
import shutil
import subprocess
import sys

import mtsp
from mtsp.engine.compilation import KernelSet, rehearse
from mtsp.engine.precompile import usual_kernels
from mtsp.kernels.cache import kernel_folder
from mtsp.solvers.settings import Settings

SCRIPT = """
import json
from mtsp.engine.compilation import KernelSet, rehearse, rehearse_bound
from mtsp.engine.precompile import precompile
from mtsp.solvers.rivals.tcx import found

kernels = KernelSet("tcx", True)
begun, shares = precompile(kernels), set()
while not begun.ended.wait(0.05):
    shares.add(begun.share)
rehearse(kernels)
rehearse_bound(kernels)
print(json.dumps([sorted(shares), sum(found.func.stats.cache_misses.values())]))
"""


def test_it_reports_progress_fills_the_cache_and_is_not_done_twice(tmp_path):
    rehearse(KernelSet("tcx", True))
    lacking = shutil.ignore_patterns("found-*", "complete-*", ".*")
    shutil.copytree(kernel_folder(), tmp_path / "kernels" / kernel_folder().name, ignore=lacking)
    environment = {**os.environ, "MTSP_CACHE": str(tmp_path)}
    (shares, misses), again = (
        json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment)) for _ in range(2)
    )
    assert shares[0] == 0 < shares[-1] <= 1
    assert (misses, again) == (0, [[], 0])


def test_the_set_up_compiles_what_the_samples_need():
    runs = [("figure1", "tcx"), ("service_day", "auto"), ("delivery_day", "auto")]
    runs += [(name, solver) for name in ("uniform50", "clustered2000") for solver in ("csa", "hybrid")]
    needed = {KernelSet.needed(mtsp.read(name), Settings(algorithm=solver)) for name, solver in runs}
    assert needed <= set(usual_kernels())


RUNS = """
import numpy as np
import mtsp
from mtsp.engine.compilation import KernelSet, rehearse, rehearse_bound
from mtsp.kernels.compiler import _DISPATCHERS
from mtsp.solvers.settings import Settings

def compiled():
    return {(module, one.__name__, len(one.overloads)) for module, *both in _DISPATCHERS for one in both
            if getattr(one, "overloads", None)}

rng = np.random.default_rng(1)
plane = mtsp.Problem.from_coordinates(rng.random((900, 2)), 3)
matrix = mtsp.Problem.from_matrix(rng.random((60, 60)), 3)
many = mtsp.Problem.from_coordinates(rng.random((60, 2)), 9, speed=2)
runs = (plane, "csa", 1), (plane, "hybrid", 60), (matrix, "hybrid", 20), (many, "hybrid", 20)
for problem, algorithm, iterations in runs:
    settings = {"algorithm": algorithm, "iterations": iterations, "workers": 2}
    rehearse(kernels := KernelSet.needed(problem, Settings(**settings)))
    rehearse_bound(kernels)
    before = compiled()
    mtsp.solve(problem, **settings)
    print(*compiled() - before, end="")
"""


def test_no_kernel_is_left_to_compile_on_a_runs_clock():
    assert subprocess.check_output([sys.executable, "-c", RUNS], text=True) == ""
