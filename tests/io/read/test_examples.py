"""The example files give their proven optimum, or their error, from the command line."""

import csv
import shlex

import pytest

from tests.io.examples import INPUTS

EXAMPLES = [
    row | {"folder": folder}
    for folder in (INPUTS, INPUTS / "field", INPUTS / "meaning", INPUTS / "rules")
    for row in csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines())
    if row["topic"] in ("files", "field", "meaning", "rules")
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda row: f"{row['file']} {row['arguments']}")
def test_an_example_gives_its_optimum_or_its_error(cli, monkeypatch, example):
    monkeypatch.chdir(example["folder"])
    solver = "hybrid" if example["topic"] in ("meaning", "rules") else "csa"
    search = ["--algorithm", solver, "--iterations", 30, "--workers", 1, "--json"]
    printed = cli("solve", example["file"], *shlex.split(example["arguments"]), *search)
    if example["error_mentions"]:
        assert example["error_mentions"] in printed.complaint
    else:
        assert printed.json["max"] == pytest.approx(float(example["max"]), abs=1e-4)
        assert printed.json["lower_bound"] <= printed.json["max"] + 1e-9
