"""Fuzzes our parsers with atheris (`pip install atheris`). It is not part of CI.

python -m tests.fuzz CORPUS_FOLDER -max_total_time=300 [other flags of libFuzzer]

Anything but a Problem or an InputError is a fault. An empty corpus starts from the tests' inputs.
"""

import random
import re
import shutil
import sys
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["mtsp.io", "mtsp.support.times"]):
    from mtsp.io.read.choices import make_problem
    from mtsp.io.read.options import File, ReadOptions
    from mtsp.io.read.problems import understand
    from mtsp.io.write.loading import load_solution

from mtsp import InputError, Problem

LIMITS = ["-rss_limit_mb=2000", "-timeout=20", "-max_len=4096"]
TOKEN = re.compile(rb'\[[^\[\]]*\]|\{[^{}]*\}|"[^"\n]*"|[-\w.:]+')
ODD = [
    "",
    "0",
    "-1",
    "1e999",
    "nan",
    "9" * 30,
    "²",
    "٣",
    "null",
    "true",
    "[]",
    "{}",
    "[[]]",
    '""',
    '"x"',
    "25:61",
]
SMALL = Problem.from_coordinates([(0, 0), (1, 0), (2, 0), (3, 0)], 2)


def read(data):
    with suppress(InputError):
        reading = understand(File(data, "fuzzed"), ReadOptions())
        for switches in ({}, {"loads": True, "windows": True, "speed": 30}):
            with suppress(InputError):
                make_problem(reading, switches)
    with suppress(InputError):
        load_solution(SMALL, data, "fuzzed", adopt=("salesmen", "depot"))


def mutate(data, most_bytes, seed):
    """Mostly a whole word, number or bracket at a time, which leaves the rest of a file readable."""
    rng, tokens = random.Random(seed), list(TOKEN.finditer(data))
    if not tokens or rng.random() < 0.2:
        return atheris.Mutate(data, most_bytes)
    old, new = rng.choice(tokens), rng.choice([rng.choice(ODD).encode(), rng.choice(tokens)[0]])
    return (data[: old.start()] + new + data[old.end() :])[:most_bytes]


if __name__ == "__main__":
    corpus, tests = Path(sys.argv[1]), Path(__file__).parent
    if not corpus.exists():
        corpus.mkdir()
        for path in (*tests.glob("io/inputs/**/*.*"), *tests.glob("released/*/routes.*")):
            shutil.copy(path, corpus)
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup([sys.argv[0], *LIMITS, *sys.argv[1:]], read, custom_mutator=mutate)
    atheris.Fuzz()
