"""This checkout beside another, such as a release's: the wait for an answer, the routes and the speed.

git worktree add ../release 8f6880e
python -m benchmarks.release ../release [--rounds 5] [--only start|search]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

HERE = Path(__file__).parents[1]
ALGORITHMS = ("csa", "hybrid")
# A sample, its rules, and settings that take a tenth of a second or two.
SEARCHES = [
    ("uniform200", {}, {"algorithm": "csa", "iterations": 15, "workers": 1}),
    ("clustered500", {}, {"algorithm": "csa", "iterations": 6, "workers": 2, "mutation": "mixed"}),
    ("clustered2000", {}, {"algorithm": "csa", "iterations": 2, "workers": 1, "population": 3}),
    ("deliveries", {"speed": 30, "open_routes": True}, {"algorithm": "csa", "iterations": 40, "workers": 1}),
    ("uniform1000", {}, {"algorithm": "hybrid", "iterations": 4, "workers": 1}),
    ("clustered2000", {}, {"algorithm": "hybrid", "iterations": 3, "workers": 2}),
    ("service_day", {"max_stops": 30}, {"algorithm": "hybrid", "iterations": 5, "workers": 1}),
]
_SERVE = """
import json, sys, mtsp
for line in sys.stdin:
    name, rules, settings = json.loads(line)
    result = mtsp.solve(mtsp.read(name, **rules), **settings)
    print(json.dumps([result.seconds, result.solution.routes]), flush=True)
"""


def start_python(checkout: Path, cache: Path, *arguments: str) -> subprocess.Popen[str]:
    """The working directory comes first on Python's path, so it decides which mtsp runs."""
    environment = {**os.environ, "MTSP_CACHE": str(cache)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, *arguments],
        cwd=checkout,
        env=environment,
        text=True,
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
    )


def seconds_to_answer(checkout: Path, cache: Path, algorithm: str) -> float:
    began, command = (
        time.perf_counter(),
        f"-m mtsp.cli solve uniform50 --algorithm {algorithm} --iterations 2",
    )
    with start_python(checkout, cache, *command.split()) as process:
        complaint = process.communicate()[1]
    assert not process.returncode, complaint
    return time.perf_counter() - began


def row(label: str, pairs: list[list[float]]) -> str:
    theirs, ours = (median(column) for column in zip(*pairs, strict=True))
    ratios = [new / old for old, new in pairs]
    spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
    return f"| {label} | {theirs:.2f} | {ours:.2f} | {median(ratios):.2f} ({spread}) |"


def compare_starts(checkouts: list[Path], folder: Path, rounds: int) -> None:
    for algorithm in ALGORITHMS:
        cold, warm = [], []
        for number in range(rounds):
            sides = [(checkout, folder / f"{algorithm}-{number}-{k}") for k, checkout in enumerate(checkouts)]
            cold.append([seconds_to_answer(*side, algorithm) for side in sides])
            warm += [[seconds_to_answer(*side, algorithm) for side in sides] for _ in range(3)]
        print(
            row(f"{algorithm}, empty cache", cold),
            row(f"{algorithm}, warm cache", warm),
            sep="\n",
            flush=True,
        )


def compare_searches(checkouts: list[Path], folder: Path, rounds: int) -> None:
    def ask(server: subprocess.Popen[str], *request: object) -> tuple[float, object]:
        assert server.stdin is not None
        assert server.stdout is not None
        print(json.dumps(request), file=server.stdin, flush=True)
        return tuple(json.loads(server.stdout.readline()))

    old, new = (start_python(checkout, folder / str(k), "-c", _SERVE) for k, checkout in enumerate(checkouts))
    with old, new:
        for name, rules, settings in SEARCHES:
            pairs, same = [], 0
            for seed in range(1, rounds + 1):
                # In turns, and each counts with its quickest run: other work only ever adds time.
                turns = [ask(server, name, rules, settings | {"seed": seed}) for server in (old, new) * 6]
                pairs.append([min(seconds for seconds, _ in turns[k::2]) for k in (0, 1)])
                same += turns[0][1] == turns[1][1]
            label = f"{settings['algorithm']}, {name}, {settings['workers']} workers"
            print(row(label, pairs), f"the same routes for {same} of {rounds} seeds", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", choices=("start", "search"))
    arguments = parser.parse_args()
    print("| | The other, s | This, s | Median ratio (range) |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for part, compare in (("start", compare_starts), ("search", compare_searches)):
            if arguments.only in (None, part):
                compare([arguments.other.resolve(), HERE], Path(folder), arguments.rounds)


if __name__ == "__main__":
    main()
