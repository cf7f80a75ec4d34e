import os
import signal
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from subprocess import PIPE
from unittest.mock import Mock

import psutil
import pytest

import mtsp
from mtsp.experiments import single
from mtsp.experiments.pool import Failure, Job, LocalPool, workers
from mtsp.experiments.pool.cores import free_core
from mtsp.solvers.settings import Settings
from mtsp.support.cores import available_cores
from tests.experiments.jobs import behave
from tests.processes import PATIENCE_SECONDS, has_ended, started, wait_until


def test_a_job_that_fails_or_crashes_costs_only_itself_and_stop_ends_the_rest():
    problem, answers = mtsp.read("figure1"), {}
    with LocalPool(1) as pool:
        for position, answer in pool.run(
            Job(behave, problem, (how,)) for how in ("raise", "crash", "", "hang")
        ):
            answers[position] = answer
            if position == 2:
                pool.stop()
    crashed = Failure("Its process crashed or was killed, perhaps for lack of memory.")
    assert answers == {0: Failure("ZeroDivisionError: oh"), 1: crashed, 2: "figure1"}


def test_a_worker_that_dies_between_two_jobs_fails_neither():
    job = Job(behave, mtsp.read("figure1"), ("pid",))
    with LocalPool(1) as pool:
        ((_, first),) = pool.run([job])
        psutil.Process(first).kill()
        wait_until(lambda: any(worker._flags.broken for worker, _ in workers._workers.values()))
        ((_, second),) = pool.run([job])
        assert psutil.pid_exists(second)
    assert not psutil.pid_exists(second)


# As behind a page: no main guard, and a thread that never closes its pool.
UNGUARDED = """
import sys, threading
import mtsp
from mtsp.experiments.pool import Job, LocalPool
from tests.experiments.jobs import behave

print("started", flush=True)
jobs = [Job(behave, mtsp.read("figure1"), ("hang",))] * 5
threading.Thread(target=list, args=[LocalPool(1).run(jobs)], daemon=True).start()
sys.stdin.read()
"""


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("code", [0, -signal.SIGKILL])
def test_a_script_without_a_main_guard_ends_or_is_killed_during_a_job_and_leaves_no_process(tmp_path, code):
    (script := tmp_path / "script.py").write_text(UNGUARDED)
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2]), "TMPDIR": str(tmp_path)}
    with started(sys.executable, script, stdin=PIPE, env=environment) as process:
        assert process.stderr.readline() == "hanging\n"
        children = psutil.Process(process.pid).children()
        if code:
            process.kill()
        printed, errors = process.communicate(timeout=PATIENCE_SECONDS)
    assert (process.returncode, printed, "Traceback" in errors) == (code, "started\n", False), errors
    wait_until(lambda: all(map(has_ended, children)))


def test_no_more_runs_than_cores_hold_one_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("mtsp.experiments.pool.cores.time", Mock(sleep=Mock(side_effect=TimeoutError)))
    with ExitStack() as held:
        for _ in range(available_cores()):
            held.enter_context(free_core())
        with pytest.raises(TimeoutError):
            held.enter_context(free_core())
    with free_core():
        assert LocalPool(1000).slots == available_cores()


def test_a_runs_clock_does_not_count_compilation(monkeypatch):
    late = []
    monkeypatch.setattr("mtsp.engine.run.perf_counter", lambda: time.perf_counter() + sum(late))
    compile_kernels = single.compile_kernels

    def compile_for_a_day(*arguments):
        late.append(86_400)
        compile_kernels(*arguments)

    for module in ("mtsp.engine.run", "mtsp.experiments.single"):
        monkeypatch.setattr(f"{module}.compile_kernels", compile_for_a_day)
    outcome = single.run_once(mtsp.read("uniform50"), Settings(iterations=2, time_limit=3600))
    assert late
    assert (outcome.stopped_because, outcome.settings.workers) == ("iterations", 1)
    assert outcome.history[-1].seconds < 3600
