"""Fuzzes our parsers with atheris (`pip install atheris`). It is not part of CI.

python -m tests.fuzz CORPUS_FOLDER -max_total_time=300 [other flags of libFuzzer]

Anything but a Problem or an InputError is a fault. An empty corpus starts from the tests' inputs.
"""

import shutil
import sys
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["mtsp.io", "mtsp.support.times"]):
    from mtsp.io.read.problems import parse
    from mtsp.io.write.loading import load_solution

from mtsp import InputError, Problem

LIMITS = ["-rss_limit_mb=2000", "-timeout=20", "-max_len=4096"]
SMALL = Problem.from_coordinates([(0, 0), (1, 0), (2, 0), (3, 0)], 2)


def read(data):
    for switches in ({}, {"loads": True, "windows": True, "speed": 30}):
        with suppress(InputError):
            parse(data, "fuzzed", **switches)
    with suppress(InputError):
        load_solution(SMALL, data, "fuzzed", adopt=("salesmen", "depot"))


if __name__ == "__main__":
    corpus, tests = Path(sys.argv[1]), Path(__file__).parent
    if not corpus.exists():
        corpus.mkdir()
        for path in (*tests.glob("io/inputs/**/*.*"), *tests.glob("released/*/routes.*")):
            shutil.copy(path, corpus)
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup([sys.argv[0], *LIMITS, *sys.argv[1:]], read)
    atheris.Fuzz()
