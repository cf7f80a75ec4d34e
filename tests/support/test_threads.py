"""The threads behind a run."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import mtsp
from mtsp.support.cores import available_cores
from mtsp.support.threads import WorkerPool
from tests.processes import PATIENCE_SECONDS, wait_until

ALGORITHMS = ["csa", "hybrid"]


def routes_of(algorithm):
    return mtsp.solve(mtsp.read("uniform200"), algorithm=algorithm, workers=3, iterations=5).solution.routes


def test_the_cores_are_those_of_a_containers_quota(monkeypatch):
    monkeypatch.setattr("loky.backend.context._cpu_count_cgroup", lambda _: 1)
    assert available_cores() == 1


def test_all_numbers_work_at_once_and_a_helpers_error_reaches_the_caller():
    all_there = threading.Barrier(4, timeout=PATIENCE_SECONDS)
    with closing(WorkerPool(4)) as pool:
        for _ in range(50):
            pool.run(lambda _: all_there.wait())
        with pytest.raises(ZeroDivisionError):
            pool.run(lambda number: 1 / (number - 3))


def test_runs_at_once_give_the_routes_that_each_gives_alone():
    with ThreadPoolExecutor(4) as tabs:
        together = list(tabs.map(routes_of, ALGORITHMS * 2))
    assert together == list(map(routes_of, ALGORITHMS)) * 2


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_an_abandoned_run_rests_can_go_on_and_takes_its_threads_with_it(algorithm):
    def is_at_work(thread):
        return sys._current_frames()[thread.ident].f_code.co_name != "_worker"  # The executor's own loop.

    before = set(threading.enumerate())
    run = mtsp.iterate(mtsp.read("uniform200"), algorithm=algorithm, workers=3, time_limit=600)
    while next(run).iterations < 2:
        pass
    helpers = set(threading.enumerate()) - before
    assert helpers
    wait_until(lambda: not any(map(is_at_work, helpers)))
    assert next(run).iterations >= 2
    del run
    wait_until(lambda: not any(helper.is_alive() for helper in helpers))


LEFT_BEHIND = f"""
import threading
import mtsp
from mtsp.support.threads import start_thread

problem = mtsp.read("uniform200")
unclosed = [mtsp.iterate(problem, algorithm=name, workers=3, time_limit=3600) for name in {ALGORITHMS}]
for run in unclosed * 3:
    next(run)
start_thread(threading.Event().wait, print)  # As a paused run does.

def afterwards():
    threading.main_thread().join()
    for name in {ALGORITHMS}:
        print(mtsp.solve(problem, algorithm=name, workers=3, iterations=5).solution.routes)

threading.Thread(target=afterwards).start()
"""


def test_unclosed_runs_do_not_hold_up_the_exit_and_a_users_thread_can_solve_after_the_main_one_has_ended():
    done = subprocess.run(
        [sys.executable, "-c", LEFT_BEHIND], capture_output=True, text=True, timeout=PATIENCE_SECONDS
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [str(routes_of(name)) for name in ALGORITHMS]
