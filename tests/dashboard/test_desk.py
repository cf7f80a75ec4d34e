"""The Solve page's runs, without the page."""

import threading

import numpy as np
import pytest

import mtsp
from mtsp import Problem, Solution
from mtsp.settings import Settings
from mtsp_dashboard.solve import worker as worker_module
from mtsp_dashboard.solve.desk import MOST_RUNS, Desk
from mtsp_dashboard.solve.pace import delay
from mtsp_dashboard.solve.words import status_line

PROBLEM = Problem.from_coordinates(np.random.default_rng(1).random((40, 2)), 3)
BRIEF, ENDLESS = Settings(algorithm="csa", iterations=5), Settings(algorithm="csa", time_limit=1e6)


@pytest.fixture
def watched():
    watched = threading.Event()
    watched.set()
    return watched


@pytest.fixture
def desk(watched):
    desk = Desk(PROBLEM, watched.is_set)
    yield desk
    for worker in desk.live:
        worker.stop()


def settle(desk):
    assert all(worker.wait_until_quiet(300) for worker in desk.shown)
    desk.follow(desk.chosen, desk.loaded)
    return desk.leader


def test_stepping_and_pausing_give_the_routes_of_an_undisturbed_run(desk):
    desk.launch([BRIEF], "full", paused=True)
    worker = settle(desk)
    for iteration in range(3):
        assert worker.run.latest.iterations == iteration
        worker.step()
        settle(desk)
    worker.resume()
    settle(desk)
    assert worker.recording.result.solution.routes == mtsp.solve(PROBLEM, iterations=5).solution.routes


def test_compilation_happens_behind_a_message(desk, monkeypatch):
    compiled = threading.Event()
    monkeypatch.setattr(worker_module, "is_compiled", lambda *_: False)
    monkeypatch.setattr(worker_module, "compile_kernels", lambda *_: compiled.wait())
    desk.launch([BRIEF], "full")
    assert "Compiling" in status_line(desk)
    compiled.set()
    settle(desk)
    assert "The iteration limit was reached" in status_line(desk)


def test_a_paused_run_can_be_stopped(desk):
    desk.launch([ENDLESS], "1", paused=True)
    settle(desk).stop()
    assert settle(desk).recording.result.stopped_because == "user"


def test_a_run_keeps_its_problem_and_stays_on_show_when_another_is_chosen(desk):
    desk.launch([ENDLESS], "full")
    desk.follow(PROBLEM.replace(salesmen=4))
    desk.live[0].stop()
    settle(desk)
    assert desk.is_behind
    assert len(desk.solution.routes) == 3
    desk.catch_up()
    assert (desk.problem.salesmen, desk.solution) == (4, None)


def test_going_back_to_a_problem_brings_its_runs_back(desk):
    for _ in range(2):
        desk.launch([BRIEF], "full")
        settle(desk)
    desk.follow(PROBLEM.replace(depot=5))
    assert desk.shown == desk.earlier == []
    desk.follow(PROBLEM.replace(coordinates=PROBLEM.coordinates.copy()))
    assert [worker.number for worker in desk.earlier + desk.shown] == [1, 2]


def test_only_the_latest_runs_are_kept(desk):
    for _ in range(MOST_RUNS + 1):
        desk.launch([Settings(iterations=0, population=1)], "full")
        settle(desk)
    assert [worker.number for worker in desk.earlier + desk.shown] == list(range(2, MOST_RUNS + 2))


def test_a_deserted_run_ends_unless_its_tab_returns(desk, watched, monkeypatch):
    desk.launch([ENDLESS], "full", paused=True)
    worker = settle(desk)
    watched.clear()
    worker.step()
    assert not worker.wait_until_quiet(0.2)
    assert worker.run.latest.iterations == 0
    watched.set()
    assert settle(desk).run.latest.iterations == 1
    monkeypatch.setattr(worker_module, "SECONDS_TO_RETURN", 0)
    watched.clear()
    worker.resume()
    assert settle(desk).ended


def test_improving_starts_from_loaded_routes_and_never_ends_worse(desk):
    good = mtsp.solve(PROBLEM, iterations=50).solution
    desk.follow(PROBLEM, good)
    assert desk.solution is good
    desk.launch([Settings(iterations=0, population=1)], "full", improve=True)
    assert settle(desk).run.latest.solution.max == pytest.approx(good.max)


def test_a_race_shares_the_threads_and_the_better_one_leads(desk):
    weak, strong = Settings(iterations=0, population=1, workers=4), Settings(iterations=50, workers=4)
    desk.launch([weak, strong], "full")
    assert settle(desk).number == 2
    assert [worker.run.settings.workers for worker in desk.shown] == [2, 2]


def test_a_run_that_fails_says_why_and_leaves_the_loaded_routes():
    cut_off = Problem.from_matrix([[0, 1, np.inf], [1, 0, np.inf], [1, 1, 0]], names=["A", "B", "Isle"])
    desk, loaded = Desk(cut_off, lambda: True), Solution(cut_off, [[1, 2]])
    desk.follow(cut_off, loaded)
    desk.launch([BRIEF], "full")
    assert desk.shown[0].wait_until_quiet(300)
    desk.follow(cut_off, loaded)
    assert "'Isle' cannot be reached" in desk.errors[0]
    assert desk.solution is loaded


def test_lingering_adds_a_few_seconds_at_most_and_only_on_gains():
    assert 3 < sum(delay("watch", gain=gain, search_seconds=0) for gain in range(10_000)) < 6
    assert delay("watch", gain=None, search_seconds=0) == 0
    assert delay("10", gain=None, search_seconds=0.03) == pytest.approx(0.07)
