"""Ctrl-C for a real `mtsp solve` with several runs, as a terminal sends it."""

import json
import os
import signal
import sys
from pathlib import Path

from tests.processes import PATIENCE_SECONDS, started, wait_until

ENDLESS = ("solve", "uniform200", "--algorithm", "csa", "--time-limit", 3600, "--json")


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def routes_in(cli, source, file):
    return cli("evaluate", source, file, "--json").json["routes"]


def interrupter(cli, tmp_path_factory, monkeypatch):
    """Gives the check that a run under way hands in its routes. Start any cluster after this call."""
    begun, temporary = tmp_path_factory.mktemp("begun"), tmp_path_factory.mktemp("temporary")
    for name, folder in {
        "BEGUN": begun,
        "TMPDIR": temporary,
        "PYTHONPATH": Path(__file__).parents[2],
    }.items():
        monkeypatch.setenv(name, str(folder))

    def interrupt(*where):
        program = (sys.executable, "-c", "from tests.cli.announcing import main; main()")
        with started(
            *program, *ENDLESS, "--runs", 5, *where, "-o", "a.csv", start_new_session=True
        ) as process:
            wait_until(lambda: names_in(begun) or process.poll() is not None)
            os.killpg(process.pid, signal.SIGINT)
            # To its very end.
            wait_until(lambda: process.send_signal(signal.SIGINT) or process.poll() is not None)
            out, err = process.communicate(timeout=PATIENCE_SECONDS)
        assert (process.returncode, "Traceback" in err) == (0, False), err
        assert err.splitlines()[-1] == "Saved 'a.csv'."
        found = json.loads(out)
        assert (found["stopped_because"], [str(found["settings"]["seed"])]) == ("user", names_in(begun))
        assert routes_in(cli, "uniform200", "a.csv") == found["routes"]
        assert not list(temporary.glob("mtsp-stop-*"))

    return interrupt
