import pytest

from mtsp.engine.run import Run
from mtsp.solvers.settings import Settings
from mtsp.teaching.replay import Recorder


@pytest.fixture(scope="session")
def record():
    def recorded(problem, **settings):
        run, recorder = (
            Run(problem, Settings(**{"algorithm": "csa", "iterations": 30} | settings)),
            Recorder(),
        )
        for snapshot in run:
            recorder.add(snapshot)
        return recorder.recording(run.result())

    return recorded
