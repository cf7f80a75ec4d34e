"""Saving a bound's multipliers, and mtsp check."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from mtsp.bounds import check

KEPT = Path(__file__).parent / "mtsp51.mtspbound"


@pytest.fixture
def saved(cli):
    flags = "-m", 3, "--iterations", 40, "--workers", 1, "--out", "b.mtspbound", "--json"
    return cli("solve", "clustered100", *flags).json


def test_the_runs_bound_is_confirmed_by_the_command_and_by_the_checker_alone(cli, saved):
    assert f"no longest route is shorter than {saved['lower_bound']!r}." in cli("check", "b.mtspbound").out
    Path("alone.py").write_text("import sys; sys.modules['mtsp'] = None\n" + Path(check.__file__).read_text())
    printed = subprocess.run([sys.executable, "alone.py", "b.mtspbound"], capture_output=True, check=True)
    assert float(printed.stdout) == saved["lower_bound"]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda own: own["multipliers"].update(limit=own["multipliers"]["limit"] * 1.02), "Not confirmed"),
        (lambda own: own["multipliers"].update(start_price=-1), "Not confirmed"),
        (lambda own: own.update(salesmen=4), "Not confirmed"),
        (lambda own: own.update(stops=own["stops"][:1] + own["stops"][:-1]), "listed twice"),
        (lambda own: own.pop("coordinates"), "damaged"),
        (lambda own: own.update(format_version=2), "version"),
        (lambda own: own.pop("format"), "no saved bound"),
    ],
)
def test_a_changed_file_is_not_confirmed(cli, spoil, words):
    document = json.loads(KEPT.read_text())
    spoil(document)
    Path("b.mtspbound").write_text(json.dumps(document))
    printed = cli("check", "b.mtspbound")
    assert (printed.code, words in printed.err, "b.mtspbound" in printed.err) == (2, True, True)


def test_a_file_of_format_1_is_confirmed(cli):
    assert "with 50 stops and 3 salesmen: no longest route is shorter than 15" in cli("check", KEPT).out
