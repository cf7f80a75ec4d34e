import pytest

from mtsp.replay import Recorder
from mtsp.run import Run
from mtsp.settings import Settings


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
