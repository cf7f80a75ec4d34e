"""Computes a part, and keeps what was measured with its command, seeds and hardware."""

import json
from collections.abc import Container, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from mtsp.experiments.machine import Machine, describe
from mtsp.experiments.paper.parts import Part
from mtsp.experiments.pool import Failure, Pool
from mtsp.experiments.single import compile_for
from mtsp.support.errors import InputError, check_version, whole_number

FORMAT_VERSION = 1
STORED = Path(__file__).parent / "stored"
MOST_SEEDS = 10_000


@dataclass
class Measurement:
    part: str
    command: str
    seeds: int
    """They are 1 to this."""
    date: str
    machines: list[Machine] = field(default_factory=list)
    runs: list[dict[str, Any]] = field(default_factory=list)

    @classmethod
    def of(cls, part: str, seeds: int, day: str, runs: Mapping[int, dict[str, Any]]) -> "Measurement":
        """From all the runs of a `Reproduction`."""
        measurement = cls(part, f"mtsp reproduce {part} --seeds {seeds}", seeds, day)
        for position in sorted(runs):
            measurement.runs.append(run := dict(runs[position]))
            if (machine := run.pop("machine")) not in measurement.machines:
                measurement.machines.append(machine)
        return measurement

    def as_json(self) -> bytes:
        head = json.dumps({"format_version": FORMAT_VERSION} | asdict(self) | {"runs": []}, indent=1)
        runs = ",\n".join(json.dumps(run, ensure_ascii=False, separators=(",", ":")) for run in self.runs)
        return head.replace('"runs": []', f'"runs": [\n{runs}\n]').encode() + b"\n"

    def provenance(self) -> str:
        return f"Seeds 1 to {self.seeds}, on {self.date}. {' / '.join(map(describe, self.machines))}."

    @property
    def core_share(self) -> float:
        """How much of a core the runs had. Well below 1, their seconds say little."""
        seconds = sum(run.get("seconds", 0) for run in self.runs)
        return float(sum(run["cpu_seconds"] for run in self.runs) / seconds) if seconds else 1.0


def stored(part: str) -> Measurement:
    """The results that ship with the package."""
    content = json.loads((STORED / f"{part}.json").read_bytes())
    check_version(content.pop("format_version"), FORMAT_VERSION)
    return Measurement(**content)


class Reproduction:
    """Reads, and if need be downloads, the part's instances at once."""

    def __init__(self, part: Part, seeds: int | None = None) -> None:
        self.seeds = (
            part.seeds if seeds is None else whole_number("The number of seeds", seeds, 1, MOST_SEEDS)
        )
        self.tasks = list(part.tasks(self.seeds))

    def compile(self, pool: Pool) -> None:
        compile_for(pool, ((task.job.problem, task.settings) for task in self.tasks))

    def run(self, pool: Pool, done: Container[int] = ()) -> Iterator[tuple[int, dict[str, Any]]]:
        """Yield each run that is not `done`, as it ends, after its position among the tasks."""
        missing = [position for position in range(len(self.tasks)) if position not in done]
        for k, answer in pool.run(self.tasks[position].job for position in missing):
            labels = self.tasks[missing[k]].labels
            if isinstance(answer, Failure):
                raise InputError(f"A run on {labels['instance']} failed. {answer.message}")
            yield missing[k], labels | answer
