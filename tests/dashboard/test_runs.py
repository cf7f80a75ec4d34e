"""The Solve page's runs, without the page."""

import threading

import numpy as np
import pytest

import mtsp
from mtsp import Problem, Solution
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.solvers.rivals.rival import Rival
from mtsp.solvers.settings import Settings
from mtsp_dashboard import worker as worker_module
from mtsp_dashboard.pace import delay
from mtsp_dashboard.solve.runs import MOST_RUNS, TabRuns
from mtsp_dashboard.solve.status import status_line

PROBLEM = Problem.from_coordinates(np.random.default_rng(1).random((40, 2)), 3)
BRIEF, ENDLESS = Settings(algorithm="csa", iterations=5), Settings(algorithm="csa", time_limit=1e6)


@pytest.fixture
def watched():
    watched = threading.Event()
    watched.set()
    return watched


@pytest.fixture
def runs(watched):
    runs = TabRuns(PROBLEM, watched.is_set)
    yield runs
    for worker in runs.live:
        worker.stop()


def settle(runs):
    assert all(worker.wait_until_quiet(300) for worker in runs.shown)
    runs.follow(runs.chosen, runs.loaded)
    return runs.leader


def test_stepping_and_pausing_give_the_routes_of_an_undisturbed_run(runs):
    runs.launch([BRIEF], "full", paused=True)
    worker = settle(runs)
    for iteration in range(3):
        assert worker.run.latest.iterations == iteration
        worker.step()
        settle(runs)
    worker.resume()
    settle(runs)
    assert worker.recording.result.solution.routes == mtsp.solve(PROBLEM, **BRIEF.as_dict()).solution.routes


def test_compilation_happens_behind_a_message(runs, monkeypatch):
    compiled = threading.Event()
    monkeypatch.setattr(worker_module, "loaded", set())
    monkeypatch.setattr(worker_module, "rehearse", lambda *_: compiled.wait())
    runs.launch([BRIEF], "full")
    assert "Compiling" in status_line(runs)
    compiled.set()
    settle(runs)
    assert "The iteration limit was reached" in status_line(runs)


def test_a_paused_run_can_be_stopped(runs):
    runs.launch([ENDLESS], "1", paused=True)
    settle(runs).stop()
    assert settle(runs).recording.result.stopped_because == "user"


def test_a_run_keeps_its_problem_and_stays_on_show_when_another_is_chosen(runs):
    runs.launch([ENDLESS], "full")
    runs.follow(PROBLEM.replace(salesmen=4))
    runs.live[0].stop()
    settle(runs)
    assert runs.is_behind
    assert len(runs.solution.routes) == 3
    runs.catch_up()
    assert (runs.problem.salesmen, runs.solution) == (4, None)


def test_going_back_to_a_problem_brings_its_runs_back(runs):
    for _ in range(2):
        runs.launch([BRIEF], "full")
        settle(runs)
    runs.follow(PROBLEM.replace(depot=5))
    assert runs.shown == runs.earlier == []
    runs.follow(PROBLEM.replace(coordinates=PROBLEM.coordinates.copy()))
    assert [worker.number for worker in runs.earlier + runs.shown] == [1, 2]


def test_only_the_latest_runs_are_kept(runs):
    for _ in range(MOST_RUNS + 1):
        runs.launch([Settings(iterations=0, population=1)], "full")
        settle(runs)
    assert [worker.number for worker in runs.earlier + runs.shown] == list(range(2, MOST_RUNS + 2))


def test_a_deserted_run_ends_unless_its_tab_returns(runs, watched, monkeypatch):
    runs.launch([ENDLESS], "full", paused=True)
    worker = settle(runs)
    watched.clear()
    worker.step()
    assert not worker.wait_until_quiet(0.2)
    assert worker.run.latest.iterations == 0
    watched.set()
    assert settle(runs).run.latest.iterations == 1
    monkeypatch.setattr(worker_module, "SECONDS_TO_RETURN", 0)
    watched.clear()
    worker.resume()
    assert settle(runs).ended


def test_improving_starts_from_loaded_routes_and_never_ends_worse(runs):
    good = mtsp.solve(PROBLEM, iterations=50).solution
    runs.follow(PROBLEM, good)
    assert runs.solution is good
    runs.launch([Settings(iterations=0, population=1)], "full", improve=True)
    assert settle(runs).run.latest.solution.max == pytest.approx(good.max)


def test_a_race_shares_the_threads_and_the_better_one_leads(runs):
    weak, strong = Settings(iterations=0, population=1, workers=4), Settings(iterations=50, workers=4)
    runs.launch([weak, strong], "full")
    assert settle(runs).number == 2
    assert [worker.run.settings.workers for worker in runs.shown] == [2, 2]


def test_a_run_that_fails_says_why_and_leaves_the_loaded_routes():
    cut_off = Problem.from_matrix([[0, 1, np.inf], [1, 0, np.inf], [1, 1, 0]], names=["A", "B", "Isle"])
    runs, loaded = TabRuns(cut_off, lambda: True), Solution(cut_off, [[1, 2]])
    runs.follow(cut_off, loaded)
    runs.launch([BRIEF], "full")
    assert runs.shown[0].wait_until_quiet(300)
    runs.follow(cut_off, loaded)
    assert "'Isle' cannot be reached" in runs.errors[0]
    assert runs.solution is loaded


def test_lingering_adds_a_few_seconds_at_most_and_only_on_gains():
    assert 3 < sum(delay("watch", gain=gain, search_seconds=0) for gain in range(10_000)) < 6
    assert delay("watch", gain=None, search_seconds=0) == 0
    assert delay("10", gain=None, search_seconds=0.03) == pytest.approx(0.07)


def test_in_a_race_no_more_search_at_once_than_there_are_cores(runs, monkeypatch):
    searching, most, advance = [], [], Rival.advance

    def counted(solver, seconds):
        searching.append(solver)
        most.append(len(searching) * (solver.problem is PROBLEM))
        try:
            return advance(solver, seconds)
        finally:
            searching.remove(solver)

    entrants = [Settings(algorithm=rival.name, iterations=40, workers=2) for rival in RIVALS]
    alone = [mtsp.solve(PROBLEM, **settings.as_dict()).solution for settings in entrants]
    monkeypatch.setattr(Rival, "advance", counted)
    runs.launch(entrants, "full", paused=True)
    settle(runs)
    for worker in runs.shown:
        worker.resume()
    settle(runs)
    assert [worker.recording.result.solution for worker in runs.shown] == alone
    assert max(most) <= 2
