"""The example files give their proven optimum, or their error, from the command line."""

import csv
import json
import shlex

import pytest
from typer.testing import CliRunner

from tests.formats.examples import INPUTS

with (INPUTS / "expected.csv").open(encoding="utf-8") as file:
    EXAMPLES = [row for row in csv.DictReader(file) if row["topic"] == "files"]
