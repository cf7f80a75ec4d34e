"""Compiling in another process, from an empty cache."""

import json
import os
import subprocess
import sys

SCRIPT = """
import json
from mtsp.engine.compilation import KernelSet, rehearse
from mtsp.engine.precompile import precompile
from mtsp.solvers.rivals.tcx import evolve

kernels = KernelSet("tcx", True)
begun, shares = precompile(kernels), set()
while not begun.ended.wait(0.05):
    shares.add(begun.share)
rehearse(kernels)
print(json.dumps([sorted(shares), sum(evolve.func.stats.cache_misses.values())]))
"""


def test_it_reports_progress_fills_the_cache_and_is_not_done_twice(tmp_path):
    environment = {**os.environ, "MTSP_CACHE": str(tmp_path)}
    (shares, misses), again = (
        json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment)) for _ in range(2)
    )
    assert shares[0] == 0 < shares[-1] <= 1
    assert (misses, again) == (0, [[], 0])
