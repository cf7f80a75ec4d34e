"""How experiments scale, and the overhead of a run: `python -m benchmarks.scaling [RUNS]`."""

import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter

from mtsp.experiments.design import Design
from mtsp.experiments.execute import Experiment
from mtsp.experiments.folder import open_folder
from mtsp.experiments.machine import describe, this_machine
from mtsp.experiments.pool import open_pool
from mtsp.experiments.results import Record
from tests.processes import MTSP, dask_cluster

LONG = {"instances": "uniform200", "iterations": 130}
# One local search a run, so that nearly all of the time is overhead.
SHORT = {"instances": "uniform200", "seeds": 300, "population": 1, "iterations": 0}
MANY_WORKERS, MANY_RUNS = 100, 10_000


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def command_seconds(design: Design, *where: str) -> float:
    """`mtsp experiment` from its start to its end."""
    with scratch() as folder:
        (folder / "plan.toml").write_text(design.as_toml())
        began = perf_counter()
        command = [*MTSP, "experiment", "plan.toml", "--out", "out", *where]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return perf_counter() - began


def overhead_seconds(scheduler: str | None) -> float:
    """With one worker: the time from one saved run to the next, less the search."""
    work = Experiment.read(Design.from_table(SHORT), Path())
    ends, searches = [], []
    with (
        scratch() as folder,
        open_pool(scheduler, None if scheduler else 1) as pool,
        open_folder(folder, work.results) as save,
    ):
        work.compile(pool)
        for _, record in work.run(pool):
            assert isinstance(record, Record), record
            save(record)
            ends.append(perf_counter())
            searches.append(record.seconds)
    return (ends[-1] - ends[0] - sum(searches[1:])) / (len(ends) - 1)


def projected_speed_up(search: float, overhead: float) -> float:
    """As if all of the overhead were in the scheduler and the command, where workers cannot share it."""
    shared = math.ceil(MANY_RUNS / MANY_WORKERS) * (search + overhead)
    return MANY_RUNS * (search + overhead) / max(shared, MANY_RUNS * overhead)


def main(seeds: int) -> None:
    design = Design.from_table(LONG | {"seeds": seeds})
    overheads = {"This machine": overhead_seconds(None)}  # First, as it also fills the kernels' cache.
    seconds = {"This machine": [command_seconds(design, "--workers", count) for count in "12"], "Dask": []}
    for workers in (1, 2):
        with scratch() as folder, dask_cluster(folder, workers) as cluster:
            seconds["Dask"].append(command_seconds(design, "--scheduler", cluster.address))
            if workers == 1:
                overheads["Dask"] = overhead_seconds(cluster.address)
    print(
        f"| {len(design)} runs | One worker | Two workers | Speed-up | Overhead a run |"
        "\n|---|--:|--:|--:|--:|"
    )
    for where, (one, two) in seconds.items():
        print(f"| {where} | {one:.1f} s | {two:.1f} s | {one / two:.2f} | {1000 * overheads[where]:.1f} ms |")
    print(
        f"\n| {MANY_RUNS:,} runs of | One worker | {MANY_WORKERS}, projected | Speed-up |\n|---|--:|--:|--:|"
    )
    for search in (0.1, 1, 10):
        alone, gain = (
            MANY_RUNS * (search + overheads["Dask"]) / 60,
            projected_speed_up(search, overheads["Dask"]),
        )
        print(f"| {search} s | {alone:,.0f} min | {alone / gain:.1f} min | {gain:.0f} |")
    print(f"\n{describe(this_machine())}.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 24)
