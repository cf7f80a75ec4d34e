"""A document's jobs, and the runs that they leave."""

import threading
from dataclasses import replace

import numpy as np
import pytest

import mtsp
from mtsp import Problem
from mtsp.documents import opening
from mtsp.documents.binder import delete
from mtsp.documents.document import Document, Version
from mtsp.documents.entrants import set_settings
from mtsp.documents.history import advance, undo
from mtsp.documents.jobs import worker as worker_module
from mtsp.documents.jobs.pace import delay
from mtsp.documents.jobs.search import solve
from mtsp.documents.jobs.turns import Turns
from mtsp.documents.runs import keep_run, show_run
from mtsp.documents.showing import Showing
from mtsp.engine.snapshot import Progress
from mtsp.io.plans import store
from mtsp.io.plans.file import plan_file
from mtsp.io.read.options import File
from mtsp.solvers.rivals.declaration import RIVALS
from mtsp.solvers.rivals.rival import Rival
from mtsp.solvers.settings import Settings
from mtsp.teaching.replay import Recorder, saved
from mtsp_dashboard.controls import describe
from mtsp_dashboard.solve.status import status_line
from tests.documents.examples import PROBLEM, binder_of, reopened, settled
from tests.processes import wait_until

ENDLESS, WEAK = {"time_limit": 1e6}, {"iterations": 0, "population": 1}


def solved(binder, **how):
    solve(binder, "full", **how)
    return settled(binder)


def racing(*entrants):
    return binder_of().apply(replace, entrants=entrants)


def with_routes(binder, routes):
    return binder.apply(lambda document: advance(document, Version(document.now.source, routes)))


def test_stepping_and_pausing_give_the_routes_of_an_undisturbed_run():
    binder = binder_of(iterations=5)
    worker = solved(binder, paused=True).leader
    for iteration in range(3):
        assert worker.latest.iterations == iteration
        worker.step()
        settled(binder)
    worker.resume()
    assert (
        settled(binder).solution.routes == mtsp.solve(PROBLEM, algorithm="csa", iterations=5).solution.routes
    )


def test_compilation_happens_behind_a_message(monkeypatch):
    binder, compiled = binder_of(iterations=5), threading.Event()
    monkeypatch.setattr(worker_module, "loaded", set())
    monkeypatch.setattr(worker_module, "rehearse", lambda *_: compiled.wait())
    solve(binder, "full")
    assert "Compiling" in status_line(Showing(binder))
    compiled.set()
    assert "The iteration limit was reached" in status_line(settled(binder))


def test_stop_does_not_wait_for_a_compilation(monkeypatch):
    class Endless:
        share, ended = 0.5, threading.Event()

    monkeypatch.setattr(worker_module, "loaded", set())
    monkeypatch.setattr(worker_module, "precompile", lambda _: Endless)
    solve(binder := binder_of(), "full")
    binder.job.stop()
    assert (settled(binder).search, binder.job.errors, binder.document.runs) == (None, [], ())


def test_a_paused_run_is_kept_and_can_be_stopped():
    binder = binder_of(**ENDLESS)
    routes = solved(binder, paused=True).solution.routes
    assert reopened(binder.document.id).document.now.activities == routes
    binder.job.stop()
    assert settled(binder).latest.stopped_because == "user"


def test_a_run_keeps_its_problem_and_outlives_a_restart_when_another_is_chosen():
    binder = binder_of(**ENDLESS)
    solved(binder, paused=True)
    binder.apply(opening.choose, salesmen=4).job.stop()
    routes = settled(binder).solution.routes
    after = reopened(binder.document.id)
    assert (Showing(after).is_behind, Showing(after).solution.routes, len(routes)) == (True, routes, 3)
    runs = Showing(after.apply(show_run, None))
    assert (runs.problem.salesmen, runs.solution) == (4, None)


def test_going_back_to_a_problem_brings_its_runs_back():
    binder = binder_of(iterations=5)
    solved(binder)
    routes = solved(binder).solution.routes
    binder = reopened(binder.document.id)
    runs = Showing(binder.apply(opening.choose, salesmen=6))
    assert runs.shown == runs.earlier == []
    runs = Showing(binder.apply(opening.choose, salesmen=3))
    assert ([run.number for run in runs.earlier + runs.shown], runs.solution.routes) == ([1, 2], routes)


def test_a_weaker_run_replaces_nothing():
    binder = binder_of(iterations=50, prove=True)
    good = solved(binder).latest
    weak = solved(reopened(binder.document.id).apply(set_settings, **WEAK, prove=False)).latest
    after = reopened(binder.document.id)
    assert good.solution.max < weak.solution.max == Showing(after).solution.max
    again = Showing(after.apply(show_run, 1)).latest
    assert (again.solution.routes, again.settings, again.history) == (
        good.solution.routes,
        good.settings,
        good.history,
    )
    assert (again.lower_bound, again.certificate is None) == (good.lower_bound, False)
    assert Showing(after.apply(undo)).solution.max == weak.solution.max


def test_a_saved_run_opens_as_a_document():
    recording = solved(binder_of(iterations=5, population=7)).leader.recording.value
    document = opening.open_file(Document("solve"), File(saved.save(recording), "a.mtsprun"))
    assert (document.now.activities, document.entrants[0]["population"]) == (
        recording.result.solution.routes,
        7,
    )


def test_a_deserted_run_without_a_time_limit_ends(monkeypatch):
    binder = binder_of(iterations=10**9)
    worker = solved(binder, paused=True).leader
    monkeypatch.setattr(worker_module, "SECONDS_TO_RETURN", 0)
    binder.watchers.clear()
    wait_until(lambda: worker.ended)
    assert [run.facts["why"] for run in binder.document.runs] == ["user"]


def test_improving_starts_from_loaded_routes_which_stay():
    good = mtsp.solve(PROBLEM, iterations=50).solution
    binder = with_routes(binder_of(**WEAK), good.routes)
    assert solved(binder, improve=True).solution.max == pytest.approx(good.max)
    assert binder.document.run(1).version.activities == good.routes


def test_a_race_shares_the_threads_and_the_better_one_leads():
    mine = {"algorithm": "csa", "iterations": 0, "population": 1, "workers": 4}
    runs = solved(racing(mine, {"algorithm": "csa"}))
    assert (runs.leader.number, [run.facts["settings"]["workers"] for run in runs.shown]) == (2, [2, 2])


def test_an_entrant_that_is_ahead_waits_until_the_others_catch_up_or_end():
    turns = Turns(2)
    assert (turns.take("slow", 0.2), turns.take("fast", 0.21), turns.take("fast", 1.6)) == (True, True, False)
    assert (turns.take("slow", 1.6), turns.take("fast", 1.6), turns.take("fast", 2.0)) == (True, True, False)
    turns.give_up("slow", waited_for=False)
    assert turns.take("fast", 2.0)


def test_a_race_that_is_stopped_with_unequal_clocks_has_no_winner():
    binder = racing({"algorithm": "csa", "iterations": 10**9}, {"algorithm": "csa"})
    solved(binder, paused=True).shown[0].run.seconds += 1000
    binder.job.stop()
    assert "it has no winner" in status_line(settled(binder))


def test_a_run_that_fails_says_why_and_leaves_the_loaded_routes():
    cut_off = Problem.from_matrix([[0, 1, np.inf], [1, 0, np.inf], [1, 1, 0]], names=["A", "B", "Isle"])
    runs = solved(with_routes(binder_of(cut_off), ((1, 2),)))
    assert "'Isle' cannot be reached" in runs.errors[0]
    assert runs.solution.routes == ((1, 2),)


def test_lingering_adds_a_few_seconds_at_most_and_only_on_gains():
    assert 3 < sum(delay("watch", gain=gain, search_seconds=0) for gain in range(10_000)) < 6
    assert delay("watch", gain=None, search_seconds=0) == 0
    assert delay("10", gain=None, search_seconds=0.03) == pytest.approx(0.07)


def test_in_a_race_no_more_search_at_once_than_there_are_cores(monkeypatch):
    searching, most, advance = [], [], Rival.advance

    def counted(solver, seconds):
        searching.append(solver)
        most.append(len(searching) if solver.problem is PROBLEM else 0)
        try:
            return advance(solver, seconds)
        finally:
            searching.remove(solver)

    entrants = [{"algorithm": rival.name, "iterations": 40, "workers": 2} for rival in RIVALS]
    alone = [mtsp.solve(PROBLEM, **fields).solution for fields in entrants]
    monkeypatch.setattr(Rival, "advance", counted)
    for worker in solved(binder := racing(*entrants), paused=True).shown:
        worker.resume()
    assert [run.latest.solution for run in settled(binder).shown] == alone
    assert 0 < max(most) <= 2


def test_a_label_names_what_differs_from_the_default():
    settings = mtsp.solve(PROBLEM, algorithm="csa", neighbours=8, seed=3, iterations=0).settings
    assert describe(settings.as_dict()) == "CSA p=50 θ=0.2 neighbours 8 seed 3"
    assert describe({"algorithm": "hybrid", "seed": 1}) == "Hybrid"


def test_the_winner_stays_the_winner_when_the_loser_is_shown():
    binder = racing({"algorithm": "csa", **WEAK}, {"algorithm": "csa"})
    solved(binder)
    runs = Showing(binder.apply(show_run, 1))
    assert (runs.leader.number, "Run 2 wins" in status_line(runs)) == (1, True)
    binder.apply(opening.choose, salesmen=4).apply(opening.choose, salesmen=3)
    assert Showing(binder).leader.number == 1


def test_undo_after_a_change_during_a_run_gives_what_the_run_ended_with():
    binder = binder_of(algorithm="tcx", iterations=30)
    worker = solved(binder, paused=True).leader
    first = binder.document.now.activities
    binder.apply(opening.choose, salesmen=4)
    worker.resume()
    assert first != settled(binder).solution.routes == binder.apply(undo).document.now.activities


def test_a_deleted_plans_run_ends_and_does_not_bring_it_back():
    binder = binder_of(**ENDLESS)
    solved(binder, paused=True)
    delete(binder.listing)
    assert (settled(binder).search, store.recent("")) == (None, [])


@pytest.mark.parametrize(("then", "winner"), [("fair", 1), ("total", 2)])
def test_between_equal_longest_routes_a_fair_race_goes_to_the_fairer(then, winner):
    # Beside the far stop's 200, the near ones take 20 and 18.1 apart, and 20.5 in one route.
    problem = Problem.from_coordinates([(0, 0), (-100, 0), (10, 0), (9, 1)], 3, allow_idle=True)
    document, settings = binder_of(problem).document, Settings(algorithm="hybrid", then=then)
    for number, routes in enumerate(([[1], [2], [3]], [[1], [2, 3], []]), 1):
        solution = mtsp.Solution(problem, routes)
        progress = Progress(0, 0.0, solution.max, solution.total, 0.0, 0.0, 0, 0, 0)
        result = mtsp.Result(
            solution, 0.0, progress, fairness_cost=7.5, settings=settings, history=(progress,)
        )
        document = keep_run(document, document.now.source, 1, number, Recorder().recording(result))
    assert document.now.run == winner
    assert saved.load(saved.save(document.run(1).recording.value)).result.fairness_cost == 7.5


def test_plans_choice_of_districts_is_undone_saved_in_its_file_and_void_without_coordinates():
    compact = set_settings(replace(binder_of().document, page="plan"), compact=True)
    again = opening.open_file(Document("plan"), File(plan_file(compact.as_plan("Day")), "a.mtspplan"))
    matrix = opening.open_file(compact, File(b"0,1,2\n1,0,2\n2,2,0\n", "matrix.csv"))
    assert [one.is_compact for one in (compact, undo(compact), again, matrix)] == [True, False, True, False]
