import subprocess
import sys
from pathlib import Path

import pytest

RECORDS = sorted((Path(__file__).parents[3] / "benchmarks" / "records").glob("*.sol"))


def test_there_are_records():
    assert RECORDS


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.stem)
def test_a_record_beats_the_best_known(shared, record):
    rows = (line.split(",") for line in (shared / "reference" / "best_known.csv").read_text().splitlines())
    published = next(float(row[1]) for row in rows if row[0] == record.stem)
    instance = shared / "data" / "minmax" / "instances" / f"{record.stem}.txt"
    checker = [sys.executable, shared / "tools" / "check_solution.py", instance, record]
    longest = float(subprocess.run(checker, capture_output=True, text=True, check=True).stdout.split()[0])
    assert longest < published - 0.01
    assert longest == pytest.approx(float(record.read_text().split("Cost:")[1].split()[0]), abs=1e-3)
