"""What roads cost, and what they gain. It needs the maps' folder under MTSP_DATA.

python -m benchmarks.roads gain
python -m benchmarks.roads cost [--peer COMMAND...]    The peer gets a map and a file of stops.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import fmean, median

import numpy as np
import psutil
from scipy.spatial import KDTree

import mtsp
from mtsp.experiments.machine import describe, this_machine
from mtsp.io.roads.addresses.survey import Survey
from mtsp.io.roads.extract import ways_of

_OURS = "import sys, mtsp; mtsp.read(sys.argv[2], roads=sys.argv[1])"
_SEEDS = (1, 2, 3)


def houses(osm: Path, count: int, seed: int, path: Path) -> Path:
    ways, known = ways_of(osm / "liechtenstein.osm.pbf"), Survey(osm / "liechtenstein.osm.pbf")
    streets, points = (
        ways.points[np.repeat(ways.ranks, np.diff(ways.starts)) < 3],
        np.reshape(known.degrees, (-1, 2))[list(map(bool, known.numbers))],
    )
    points = points[KDTree(streets).query(points)[0] < 0.001]  # Not the huts, which no car reaches.
    chosen = np.random.default_rng(seed).permutation(points)[:count]
    path.write_text("name,lat,lon\n" + "".join(f"{k},{lat},{lon}\n" for k, (lat, lon) in enumerate(chosen)))
    return path


def gain(osm: Path, folder: Path) -> None:
    print("| Stops | m | Planned on roads, min | Planned on straight lines, min | Longer by | Range |")
    print("|---" + "|--:" * 5 + "|")
    cases = [("60 shops", osm / "shops60.csv", m) for m in (2, 4, 8)]
    cases += [("300 houses", houses(osm, 300, 1, folder / "houses.csv"), m) for m in (4, 8)]
    for title, path, m in cases:
        straight, roads = mtsp.read(path, m), mtsp.read(path, m, roads="liechtenstein")
        solutions = [
            [
                mtsp.solve(problem, algorithm="hybrid", time_limit=2, seed=seed).solution
                for problem in (roads, straight)
            ]
            for seed in _SEEDS
        ]
        ours, theirs = np.array(
            [[mtsp.Solution(roads, solution.routes).max for solution in pair] for pair in solutions]
        ).T
        longer = theirs / ours - 1
        print(
            f"| {title} | {m} | {ours.mean():.0f} | {theirs.mean():.0f} | {fmean(longer):.0%} | "
            f"{longer.min():.0%} to {longer.max():.0%} |"
        )


def watched(command: list[str], folder: Path) -> tuple[float, float]:
    """Seconds, and the peak MB of the process with all its children."""
    began, peak = time.perf_counter(), 0
    environment = os.environ | {"MTSP_CACHE": str(folder)}
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL) as process:
        top = psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in (top, *top.children(recursive=True))))
            time.sleep(0.02)
    if process.returncode:
        sys.exit(f"{command} failed.")
    return time.perf_counter() - began, peak / 1e6


def cost(osm: Path, folder: Path, peer: list[str]) -> None:
    commands = {"mtsp": [sys.executable, "-c", _OURS]} | ({"peer": peer} if peer else {})
    found: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for seed in _SEEDS:
        few, many = (houses(osm, count, seed, folder / f"{count}.csv") for count in (10, 2000))
        for who, command in commands.items():
            (own := folder / f"{who}-{seed}").mkdir()
            for work, stops in (
                ("The graph, and 10 places", few),
                ("2,000 places", many),
                ("The same again", many),
            ):
                figures = watched([*command, str(osm / "liechtenstein.osm.pbf"), str(stops)], own)
                found.setdefault((work, who), []).append(figures)
    print("| Work | By | Seconds | Peak MB |\n|---|---|--:|--:|")
    for (work, who), runs in found.items():
        seconds, megabytes = map(median, zip(*runs, strict=True))
        print(f"| {work} | {who} | {seconds:.1f} | {megabytes:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=("gain", "cost"))
    parser.add_argument("--peer", nargs=argparse.REMAINDER, default=[])
    options, osm = parser.parse_args(), Path(os.environ["MTSP_DATA"], "osm").absolute()
    print(describe(this_machine()))
    with tempfile.TemporaryDirectory() as folder:
        gain(osm, Path(folder)) if options.part == "gain" else cost(osm, Path(folder), options.peer)


if __name__ == "__main__":
    main()
