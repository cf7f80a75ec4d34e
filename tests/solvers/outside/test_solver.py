"""A user's function or command as the algorithm of `mtsp.solve`."""

import json
import math
import signal
import sys
import threading
from pathlib import Path

import numpy as np
import psutil
import pytest

import mtsp
from mtsp.solvers.settings import Settings
from tests.processes import has_ended, started, wait_until

# The stops lie 1, 2 and 4 from the depot, on one street.
STREET = mtsp.Problem.from_coordinates([(0, 0), (1, 0), (2, 0), (-4, 0)], 2)
POOR, FAIR, BEST = [[2, 3], [1]], [[1, 3], [2]], [[1, 2], [3]]  # 12, 10 and 8 long.
HANG = "time.sleep(600)"
# It leaves the process group, and its parent ends at once.
STRAY = (
    "if not os.fork():\n os.setsid()\n if not os.fork():\n"
    f"  open('part', 'w').write(str(os.getpid())); os.rename('part', 'stray'); {HANG}\n os._exit(0)\n"
    "while not os.path.exists('stray'): time.sleep(0.01)\n"
)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def script(code, **options):
    Path("mine.py").write_text(f"import os, sys, time\n{code}")
    return mtsp.Command([sys.executable, "-S", "-u", "mine.py"], **options)


def solved(algorithm, problem=STREET, time_limit=60, **settings):
    return mtsp.solve(problem, algorithm=algorithm, time_limit=time_limit, **settings)


def stray_has_ended():
    pid = int(Path("stray").read_text())
    return not psutil.pid_exists(pid) or has_ended(psutil.Process(pid))


def test_a_generator_may_yield_routes_in_any_form_and_print_what_it_likes(capfd):
    def hybrid(problem, time_limit, seed):
        print([[time_limit], [seed]], mtsp.distance_matrix(problem)[3])
        yield [np.array([0, 2, 3, 0, 0]), range(1, 2)]
        yield mtsp.Solution(problem, FAIR)
        return POOR

    result = solved(hybrid, time_limit=None, iterations=9, seed=7)
    assert (result.solution.routes, result.iterations) == (((1, 3), (2,)), 3)
    assert (result.settings.algorithm, result.stopped_because) == ("own hybrid", "finished")
    assert [point.max for point in result.history][:1] == [12]
    assert capfd.readouterr() == ("", "[[5.0], [7]] [4. 5. 6. 0.]\n")


def test_a_function_that_raises_is_quoted():
    with pytest.raises(
        mtsp.InputError, match=r"lambda failed .* ZeroDivisionError: .* \(in <lambda>, line \d+"
    ):
        solved(lambda problem, time_limit, seed: seed / 0)


def test_each_of_two_functions_of_one_name_keeps_its_own_code():
    first, second = (Settings(algorithm=lambda *_, own=own: own).resolved(STREET) for own in (POOR, BEST))
    assert first.algorithm.program.digest() != second.algorithm.program.digest()
    lock = threading.Lock()
    with pytest.raises(mtsp.InputError, match=r"cannot be sent there: .*lock"):
        solved(lambda *_: lock)


CELL = """
import numpy as np
WEIGHTS = np.zeros(2000)
def cost(stop): return stop + 1
def noise(stop): return stop + 2
class Base:
    def rank(self, stop): return stop + 3
class Search(Base):
    def run(self, stops): return sorted(stops, key=lambda stop: cost(stop) + self.rank(stop) + 4)
def solve(problem, time_limit, seed):
    return [[noise(stop) * WEIGHTS[stop] for stop in Search().run(route)] for route in problem]
"""


@pytest.mark.parametrize("edit", ["+ 1", "+ 2", "+ 3", "+ 4", "zeros(2000)"])
def test_an_edit_anywhere_in_a_notebooks_cell_makes_another_version(edit):
    def version(cell):
        exec(cell, names := {"__name__": "__main__"})
        return Settings(algorithm=names["solve"]).resolved(STREET).algorithm.program.digest()

    assert version(CELL) == version(f"\n\n{CELL}") != version(CELL.replace(edit, f"{edit} + 1"))


def test_what_a_command_is_given():
    matrix = [[0, 1.5, 2], [3, 0, math.inf], [4, 0.1, 0]]
    team = [mtsp.Salesman("Ann", 0, capacity=5)]
    problem = mtsp.Problem.from_matrix(matrix, team=team, loads=[0, 1, 2])
    command = script("open('got', 'w').write(sys.stdin.read()); print('[INFO] done'); print(end=' [[2, 1]]')")
    assert solved(command, problem, seed=3).solution.max == 2 + 0.1 + 3
    head, *rows = Path("got").read_text().splitlines()
    request = json.loads(head)
    assert [request[key] for key in ("size", "salesmen", "depot", "time_limit", "seed")] == [3, 1, 0, 60, 3]
    assert (np.loadtxt(rows).tolist(), request["loads"]) == (matrix, {"": [0, 1, 2]})


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("print([[1], [3]])", "gave invalid routes. Stops in no route: '2'"),
        (f"print({FAIR}); print([[1, 2], [2, 3]])", "more than once: '2'"),
        ("print([[1, 2], [3.0]])", "Route 2 must list stops"),
        ("print('[[1, 2], [3')", "An answer is a list of routes"),
        ("print([1, 2, 3])", "ended without an answer"),
        (f"print({FAIR}); sys.exit('No licence.')", r"failed with exit code 1: No licence\.$"),
        ("os.kill(os.getpid(), 9)", r"crashed: Killed.*\(signal 9\)"),
    ],
)
def test_a_failed_run_says_why(code, words):
    with pytest.raises(mtsp.InputError, match=f"^The solver mine .*{words}"):
        solved(script(code))


def test_a_command_that_cannot_start():
    with pytest.raises(mtsp.InputError, match=r"absent .* cannot be started: .*No such file"):
        solved(mtsp.Command("./absent --fast"))
    with pytest.raises(mtsp.InputError, match="a program and its arguments"):
        mtsp.Command("'open")


def test_a_solver_that_hangs_fails():
    with pytest.raises(mtsp.InputError, match=r"gave no routes within 0\.2 s, at a time limit of 0\.1 s"):
        solved(script(HANG, overrun=0.1), time_limit=0.1)


def test_first_routes_may_be_late_and_their_time_is_told():
    result = solved(script(f"time.sleep(0.1); print({FAIR}); {HANG}", overrun=200), time_limit=0.01)
    assert (result.solution.max, result.seconds > 0.01, result.stopped_because) == (10, True, "time_limit")


def test_a_solver_that_goes_on_is_cut_off_at_the_limit(monkeypatch):
    class Scripted:
        """An answer in time, a better one just too late, and then the end or nothing."""

        began = 1

        def __init__(self, *_):
            self.events = iter([(0.5, str(POOR), None), (1.1, str(FAIR), None), last])

        def next_event(self, _):
            return next(self.events)

        def close(self):
            pass

    monkeypatch.setattr("mtsp.solvers.outside.solver.SolverProcess", Scripted)
    for last, ending in (((1.2, None, 0), (10, 1.2)), ((9, None, None), (12, 1))):  # noqa: B007
        result = solved(script(""), time_limit=1)
        assert (result.solution.max, result.seconds) == ending


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands us the orphans")
@pytest.mark.parametrize("code", [f"print({FAIR})", f"while True: print({FAIR})"])
def test_no_process_is_left(code):
    assert solved(script(STRAY + code), iterations=3).solution.max == 10
    assert stray_has_ended()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands us the orphans")
def test_no_process_is_left_when_the_caller_is_killed():
    caller = (
        "import time; from mtsp import Command; from mtsp.solvers.outside.process import SolverProcess; "
        f"process = SolverProcess(Command({script(STRAY + HANG).words}), b'', 600); {HANG}"
    )
    with started(sys.executable, "-c", caller) as process:
        wait_until(Path("stray").exists)
        process.send_signal(signal.SIGKILL)
        wait_until(stray_has_ended)
