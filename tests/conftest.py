import gc
import json
import math
import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

from mtsp.cli import app, main
from mtsp.solvers.registry import ALGORITHMS
from tests import oracles

SHARED = Path(__file__).parents[2] / "shared"

# Set at import, so that the servers and commands that tests start have it too.
if (SHARED / "data").is_dir():
    os.environ["MTSP_DATA"] = str(SHARED / "data")
# numba checks no index unless it is told to, before it is imported.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads would spin in each process that starts.
# Otherwise the collector keeps visiting the millions of objects of the libraries and the compiler.
gc.set_threshold(50_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker takes all tests that share a slow fixture: a file's, the browser's, or brute force's."""
    by_brute_force = {item.path for item in items if "requests" in item.fixturenames}
    for item in items:
        folder = item.path.parent.name
        group = "brute-force" if item.path in by_brute_force else f"{folder}-{item.path.stem}"
        item.add_marker(pytest.mark.xdist_group(folder if folder == "browser" else group))
    # The browser's tests take longest and the many of reading are quick, so the workers end together.
    items.sort(key=lambda item: {"browser": -1, "read": 1}.get(item.path.parent.name, 0))
    gc.freeze()  # What has been imported stays, and need not be visited again.


def pytest_sessionfinish():
    gc.freeze()  # Or pytest and Python would each collect the whole heap several times on their way out.


def pytest_runtest_setup(item):
    """The browser's tests run one after another, so workers that have others give way to them."""
    if hasattr(item.config, "workerinput") and os.name == "posix" and item.path.parent.name != "browser":
        os.setpriority(os.PRIO_PROCESS, 0, max(3, os.getpriority(os.PRIO_PROCESS, 0)))


@pytest.fixture(scope="session")
def shared():
    """The folder of public instances and reference figures that lies beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the public instances in ../shared/data")
    return SHARED


@pytest.fixture(autouse=True, scope="session")
def _no_downloads():
    """No test may reach the real addresses. Those of downloading put a loopback server here."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("mtsp.io.datasets.download.HOST", "offline://tests")
        yield


@pytest.fixture(autouse=True, scope="session")
def _own_home(tmp_path_factory):
    """No test keeps a plan among the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MTSP_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def osm(shared):
    return shared / "data" / "osm"


class Printed(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)

    @property
    def complaint(self):
        """The message for bad input: exit code 2, a line or two, and nothing on standard output."""
        assert (self.code, self.out) == (2, ""), self
        assert self.err.startswith("Error: ")
        assert len(self.err.splitlines()) <= 2
        return self.err


@cache
def _commands(*_algorithms, build=app._command):
    """Building them takes longer than most commands do. Their options are those of the algorithms."""
    return build()


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs `mtsp ...` in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(app, "_command", lambda: _commands(*ALGORITHMS))
    monkeypatch.setattr("mtsp.cli.terminal._NOTICEABLE_SECONDS", 3600)

    def run(*arguments):
        capsys.readouterr()
        return Printed(main(list(map(str, arguments))), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def requests():
    """Places, rules and the optimum by brute force, for random requests, possible or not."""
    made = map(oracles.random_request, range(1500))
    return [
        (places, fields, oracles.optimal_max(oracles.unchecked(places, fields))) for places, fields in made
    ]


@pytest.fixture(scope="session")
def solvable(requests):
    """Problems that have a drivable solution, each with its optimum."""
    return [
        (places.replace(**fields), optimum)
        for places, fields, optimum in requests
        if optimum is not None and optimum < math.inf
    ]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call):
    """In CI, a test that lacks its data, its checkout or its browser fails."""
    report = yield
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"CI skips nothing: {call.excinfo.value}"
    return report
