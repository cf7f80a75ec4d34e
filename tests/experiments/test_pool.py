import time
from contextlib import ExitStack

import pytest

import mtsp
from mtsp.experiments import single
from mtsp.experiments.pool import Failure, Job, LocalPool
from mtsp.experiments.pool.cores import DismissedError, free_core
from mtsp.solvers.settings import Settings
from mtsp.support.cores import available_cores
from tests.experiments.jobs import behave


def test_a_job_that_fails_or_crashes_costs_only_itself_and_stop_ends_the_rest():
    problem, answers = mtsp.read("figure1"), {}
    with LocalPool(1) as pool:
        for position, answer in pool.run(
            Job(behave, problem, (how,)) for how in ("raise", "crash", "", "hang")
        ):
            answers[position] = answer
            if position == 2:
                pool.stop()
    crashed = Failure("Its process ended with code 3.")
    assert answers == {0: Failure("ZeroDivisionError: oh"), 1: crashed, 2: "figure1"}


def test_no_more_runs_than_cores_hold_one_at_a_time(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    def take():
        return free_core(iter([True] * 5 + [False]).__next__)

    with ExitStack() as held:
        for _ in range(available_cores()):
            held.enter_context(take())
        with pytest.raises(DismissedError):
            held.enter_context(take())
    with take():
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
