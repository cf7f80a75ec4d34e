"""The command line, whose pooled runs each leave a file in the folder $BEGUN once they have routes."""

import os
import sys
from pathlib import Path

from mtsp import cli
from mtsp.cli import out
from mtsp.engine.run import Run
from mtsp.experiments import best
from tests.processes import PATIENCE_SECONDS

_job, _publish = best._run_until_stopped, Run._publish


def _publish_and_announce(run, *news):
    _publish(run, *news)
    Path(os.environ["BEGUN"], str(run.settings.seed)).touch()


def job(*arguments):
    Run._publish = _publish_and_announce
    return _job(*arguments)


def main():
    best._run_until_stopped, best._SECONDS_TO_HAND_IN = job, PATIENCE_SECONDS
    out.give_up = lambda: None  # Whether two of the presses fall within the save is chance.
    sys.exit(cli.main())
