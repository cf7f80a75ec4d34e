"""The dashboard ends while runs are under way."""

import subprocess
import sys

from tests.processes import PATIENCE_SECONDS

SCRIPT = """
import mtsp
from mtsp.documents.jobs.search import solve
from tests.documents.examples import binder_of

binders = [binder_of(mtsp.read("uniform200"), iterations=10**9, workers=2) for _ in range(2)]
for binder in binders:
    solve(binder, "full", paused=binder is binders[0])
paused, running = (binder.job.workers[0] for binder in binders)
for _ in range(2):  # Now the work on the bound holds a factorisation.
    paused.step()
    paused.wait_until_quiet(3600)
print(paused.ended, running.ended)
"""


def test_a_paused_and_a_running_run_neither_hold_up_the_exit_nor_spoil_it():
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], capture_output=True, text=True, timeout=PATIENCE_SECONDS
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "False False\n", "")
