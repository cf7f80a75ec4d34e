"""What hybrid loses without each of its parts: `python -m benchmarks.ablation DATA`."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

import numpy as np

import mtsp
from benchmarks.days import SALESMEN
from benchmarks.kinds import longest, matrices, with_depots
from benchmarks.minmax import problem_named
from benchmarks.minmax_report import markdown_table
from mtsp import Problem, Salesman
from mtsp.experiments.machine import describe, this_machine

FEW = "lin318_5 att532_3 rat783_5 pcb1173_5 nrw1379_3 d1655_5 u2152_5 pr2392_3 pcb3038_3 fnl4461_5"
MANY = "pcb1173_10 nrw1379_10 d1655_10 u2152_10 pr2392_10 pcb3038_10 fnl4461_10 fnl4461_20 rl5915_10"
CRAMPED = "mtsp150_10 att532_10 rat783_10 fl1400_5 d1655_20 u2152_20 pr2392_20 pcb3038_20 rl5915_20"
MATRICES = "ft53_5 ft70_5 ftv130_5 ftv150_5 sgb128-paper_10 sgb128-paper_15"
DEPOTS, DAYS = "MS15d MS31d MS35d", "R101 R103 R105 R109 RC102 RC103 RC105"
# Where each part is switched off, and how.
PARTS: dict[str, tuple[str, str, Any]] = {
    "Breeding": ("plain", "recipe_for", lambda *_: None),
    "Regrafting": ("annealer:Annealer", "_regraft", lambda *_: None),
    "Polishing at a round's end": ("schedule", "_POLISH", 0.0),
    "Recruiting": ("annealer", "recruit", lambda *_: None),
    "Relinking": ("plain", "_relinking_share", lambda *_: 0.0),
    "Recombining": ("competition", "can_recombine", lambda *_: False),
}


def teams() -> list[Problem]:
    """Uniform stops, and salesmen from three bases."""
    return [
        Problem.from_coordinates(
            np.random.default_rng([stops, m]).random((stops, 2)),
            team=[Salesman(str(k), k % 3) for k in range(m)],
        )
        for stops in (500, 1000, 1500, 2000, 3000)
        for m in (5, 10)
    ]


def short_routes(data: Path) -> list[Problem]:
    """With several depots, and with loads and windows."""
    homes = [with_depots(data / "multi_depot" / f"{name}.txt") for name in DEPOTS.split()]
    days = [(data / "solomon" / f"{name}.txt", SALESMEN[name]) for name in DAYS.split()]
    return homes + [mtsp.read(*day, allow_idle=True) for day in days]


def switch_off(part: str | None) -> None:
    if part:
        owner, name, value = PARTS[part]
        patch.object(resolve_name(f"mtsp.solvers.hybrid.{owner}"), name, value).start()


def lengths_without(part: str | None, problems: list[Problem], options: argparse.Namespace) -> np.ndarray:
    with ProcessPoolExecutor(options.jobs, get_context("spawn"), switch_off, (part,)) as pool:
        seeds = range(1, options.seeds + 1)
        runs = [pool.submit(longest, one, options.seconds, seed) for one in problems for seed in seeds]
        return np.array([run.result() for run in runs])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with atsp/, multi_depot/ and solomon/")
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    parser.add_argument("--without", choices=PARTS, help="only this part")
    options, rows = parser.parse_args(), []
    tables = matrices(options.data)
    on_maps = [part for part in PARTS if part not in ("Recruiting", "Relinking", "Recombining")]
    groups = (
        (
            "3 or 5 routes",
            list(map(problem_named, FEW.split())),
            [part for part in on_maps if part != "Regrafting"],
        ),
        ("10 or 20 routes", list(map(problem_named, MANY.split())), on_maps),
        ("Cramped routes", list(map(problem_named, CRAMPED.split())), ["Recruiting"]),
        ("Teams", teams(), ["Polishing at a round's end"]),
        ("Matrices", [tables[name][0] for name in MATRICES.split()], ["Relinking"]),
        ("Short routes", short_routes(options.data), ["Recombining"]),
    )
    for title, problems, possible in groups:
        if not (parts := [part for part in possible if options.without in (None, part)]):
            continue
        whole = lengths_without(None, problems, options)
        for part in parts:
            losses = lengths_without(part, problems, options) / whole - 1
            error = losses.std(ddof=1) / len(losses) ** 0.5
            rows.append([part, title, f"{losses.mean():+.2%}", f"{error:.2%}"])
    titles = ["Without", "On", "Longer by", "Standard error"]
    print(describe(this_machine()), markdown_table(titles, rows), sep="\n\n")


if __name__ == "__main__":
    main()
